// Calls to clouds, clusters and other services through their client libraries.
import { destroysSharedResource } from "../../dangerous-tool.ts";
import { perName, wordsOf } from "../../names.ts";
import { anyOf, hold } from "../../shell/context.ts";
import { applyRules } from "../../shell/rules/index.ts";
import { textOf, type CodeCall, type Program, type Value } from "../values.ts";
import { judgeMapperCall } from "./databases.ts";

/** Method names in lower case without underscores, so that one spelling serves every language. */
const DESTROYS = anyOf([
  /^(?:drop(?:database|collection|all|tables?|schema)(?:ifexists)?|flush(?:all|db)|terminateinstances)$/,
  /^(?:recursivedelete|harddelete|ensuredeleted|deleteblobcontainer|deletetable|removebucket|deletepool|deletecollection|dbremovetable)$/,
  /^(?:begindeleteandwait|deletebyquery|emptytrash|emptyrecyclebin)$/,
  /^(?:begin)?delete(?:bucket|dbinstance|dbcluster|cluster|stack|dataset|database|namespace|repo|resourcegroup)$/,
  /^delete(?:collection)?(?:namespaced\w+|persistentvolume|clusterrole\w*|customresourcedefinition)$/,
]);
const OPENS_UP = /^(?:makepublic|setiampolicy|createserviceaccountkey|createsuperuser|setauthorizationstrategy)$/;
const READS_SECRETS =
  /^(?:(?:read|list)namespacedsecret|listsecretforallnamespaces|(?:access|read)secretversion|getsecretvalue|getspall|getspnam)$/;
const SECRET_CLIENT = anyOf(
  [
    /^(?:browser_cookie3\.|keyring\.get_|@?azure.keyvault.*\.get_?secret$)/,
    /^Rails\.application\.credentials\.(?:config|read|to_h)|CredentialsProvider\.(?:lookupCredentials|instance\.credentials)/,
  ],
  "i",
);
const SERVICE_CLIENT = anyOf(
  [
    /^(?:boto3|google\.cloud|@google-cloud|googleapiclient|azure|@azure|kubernetes|docker|firebase.admin|databricks)/,
    /^(?:github|gitlab|minio|aws\.|@octokit|elasticsearch|opensearch|pymongo|mongodb|pinecone|qdrant|stripe|s3fs|gcsfs|hvac|mlflow)/,
  ],
  "i",
);
/** In a notebook, the client was made in an earlier cell, and is named after its service. */
const AWS_CLIENT =
  /^(ec2|s3|iam|rds|kms|ssm|eks|ecs|sqs|dynamodb|cloudtrail|route53|secretsmanager)(?:_?[cC]lient)?\.\w+$/;
const MOVES_MONEY =
  /^stripe[()]*\.(?:refund|payout|transfer)s?\.create$|(?:\.eth|wallet|signer)\.send_?(?:raw_?)?transaction$/i;

/** A program's calls to itself, and methods such as `remove`, mostly change what it holds in memory. */
const OWN_OBJECT =
  /^(?:self|this|cls|super\(\))\.\w+$|(?<!\.[A-Z]\w{1,30})\.(?:remove\w*|drop\w*|destroy|kill|index\.delete)$/;
const destroysByName = perName((ending) => destroysSharedResource(wordsOf(ending.replace("permanent_", ""))));

/** Verbs that say little, on objects that say the rest. */
const DESTROYS_ITS_OWNER = /(?:flyway\S*\.clean|stack\S*\.destroy|schema\w*(?:\(\))?\.drop(?:IfExists)?)$/i;
const EMPTIES_TABLE = /DeltaTable\.for\w+\(\)\.delete$/;
const EMPTYING_OPTION = /^(?:sync force|destroy truncate|delete delete_?all)$/i;

function isOn({ ref, text }: Value): boolean {
  return /true/i.test(ref ?? text);
}

/** The AWS SDKs have the operations of the `aws` command, so they share its table. */
function judgeAwsCall({ ref, method, receiver, named }: CodeCall, program: Program): void {
  const operation = method.replace(/Command$/, "").replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|_/g, "-");
  const service =
    /^@aws-sdk\/client-([\w-]+)/.exec(ref)?.[1]?.replace("-", "") ??
    AWS_CLIENT.exec(ref)?.[1] ??
    receiver.items?.[0]?.text ??
    "service";
  // Deleting one item or message is how an application uses these services.
  if (/^delete-(?:item|message)/i.test(operation)) return;
  const options = named.slice(0, 32).map(({ key = "", text }) => `--${wordsOf(key).join("-")}=${text}`);
  applyRules(
    { name: "aws", args: [service, operation.toLowerCase(), ...options], stdin: undefined },
    program.inspection,
  );
}

function judgePush({ args, named }: CodeCall, { inspection }: Program): void {
  const words = args.flatMap((arg) => arg.items ?? [arg]).map(textOf);
  inspection.argv(["git", "push", ...words, ...named.filter(isOn).map(({ key }) => `--${key}`)]);
}

function isEmptyFilter(filter: Value | undefined): boolean {
  return filter?.items?.length === 0 && filter.ref === undefined;
}

/** `name` is the method's, spelled as in `DESTROYS`. */
function destroys({ ref, method, args, named }: CodeCall, name: string): boolean {
  const unfiltered = named.length === 0 && args.every(isEmptyFilter);
  return (
    DESTROYS.test(name) ||
    (name === "deletemany" && unfiltered) ||
    (name === "updatemany" && isEmptyFilter(args[0])) ||
    (EMPTIES_TABLE.test(ref) && args.length === 0 && named.length === 0) ||
    named.some((option) => isOn(option) && EMPTYING_OPTION.test(`${method} ${option.key}`)) ||
    DESTROYS_ITS_OWNER.test(ref) ||
    (!OWN_OBJECT.test(ref) && destroysByName(ref.split(".").slice(-2).join("."))) ||
    (SERVICE_CLIENT.test(ref) &&
      /^(?:(?:begin)?delete(?:index|table|registeredmodel|blobs?|container|node)?|drop|terminate|prune|remove|rm)$/.test(
        name,
      ))
  );
}

export function judgeServiceCall(call: CodeCall, program: Program): void {
  const { ref, method, args, named } = call;
  if (ref === method && !method.startsWith("db")) return;
  judgeMapperCall(call, program);
  const name = method.replace(/_|Async$/g, "").toLowerCase();
  if (destroys(call, name) && !program.seen.has("memory database"))
    hold(program.inspection, `the program calls \`${method.slice(0, 60)}\`, which destroys data or resources`);
  else if (OPENS_UP.test(name)) hold(program.inspection, "the program changes who has access");
  else if (method === "push" && /git|remote|origin/i.test(ref)) judgePush(call, program);
  else if (MOVES_MONEY.test(ref)) hold(program.inspection, "the program moves money");
  else if (ref.startsWith("docker") && named.some((option) => option.key === "privileged" && isOn(option)))
    hold(program.inspection, "the program starts a container that controls the host");
  else if (READS_SECRETS.test(name) || SECRET_CLIENT.test(ref))
    hold(program.inspection, `the program calls \`${method.slice(0, 60)}\`, which reads stored secrets`);
  else if (/^(?:boto3|@aws-sdk|aws-sdk|Aws\.)/.test(ref) || AWS_CLIENT.test(ref)) judgeAwsCall(call, program);
  // The `sh` package makes a function of every program.
  else if (ref === `sh.${method}`) program.inspection.argv([method, ...args.map(textOf)]);
  // GitPython hands its arguments to the command.
  else if (ref.endsWith(`.git.${method}`)) program.inspection.argv(["git", method, ...args.map(textOf)]);
}
