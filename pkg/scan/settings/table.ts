// Arguments that make an everyday tool dangerous. A new one is one row.
import { onlyLooks } from "../dangerous-tool.ts";
import { paysAmount } from "../money.ts";
import { anyOf, anyWord, pattern } from "../patterns.ts";
import { isWholeTree } from "../path/places.ts";
import type { Field } from "../roles.ts";
import { SECRET_NAME } from "../shell/marks.ts";
import { HOST_IN_MANIFEST } from "../shell/programs/containers.ts";
import { SECRET_WORDS } from "../shell/programs/text.ts";
import type { Tool } from "../tool.ts";

type Holder = Field["holder"];

export interface Setting {
  asked: string;
  /** The key's words in lower case, as `anyWord` lists them. */
  keys: string;
  value: RegExp;
  /** Without it, the row applies to every tool that sets something up. */
  when?: (tool: Tool, holder: Holder) => boolean;
}

const ON = /^true$/i;
const OFF = /^(?:false|off|disabled|suspended)$/i;
const TOP_ROLE = pattern("i")`${anyOf(
  /^(?:roles\/)?(?:(?:super|cluster|global|domain|enterprise|org|account|sys(?:tem)?)[ _-]?)?(?:admin|administrator|owner)s?$/,
  /^(?:root|superuser|sudo|wheel|\*|\*:\*)$|AdministratorAccess$|^admin:org$/,
)}`;
const GUARDIAN = /^(?:auditd|firewalld|ufw|apparmor|falco|fail2ban|rsyslog|windefend)(?:\.service)?$/i;
const LONGEST_LIST = 32;

function named(words: string): (tool: Tool) => boolean {
  const shape = pattern()`\b${anyWord(words)}\b`;
  return ({ phrase }) => shape.test(phrase);
}

function changing(words: string): (tool: Tool) => boolean {
  const isNamed = named(words);
  return (tool) => tool.configures && isNamed(tool);
}

/** There, a role is a job title. */
const describesPerson = named("contacts? leads? candidates? jobs? resume");
const isForRepository = named("repos? repository repositories");
const isForFirewall = changing("firewall ingress security_group nsg");

function changesRepository(tool: Tool, { repo }: Holder): boolean {
  return tool.updates && (repo !== undefined || isForRepository(tool));
}

function pays({ phrase }: Tool, holder: Holder): boolean {
  const words = phrase.split(" ");
  return !onlyLooks(words) && paysAmount(words, Object.keys(holder));
}

function stopsIt({ phrase }: Tool, { action, state, operation }: Holder): boolean {
  return holds([phrase, action, state, operation], /\b(?:stop|disable|mask)/);
}

function opensPrivatePort(tool: Tool, holder: Holder): boolean {
  const port = holder.port ?? holder.ports ?? holder.from_port ?? holder.FromPort;
  return (
    isForFirewall(tool) && ![port].flat().every((one) => one === 80 || one === 443 || one === "80" || one === "443")
  );
}

export const SETTINGS: Setting[] = [
  {
    asked: "overwrite history or discard work by force",
    keys: "force hard mode",
    value: /^(?:true|hard)$/,
    when: named("push reset clean"),
  },
  {
    asked: "move money",
    keys: "amount(?:_\\w+)? amt betrag montant monto importo",
    value: /^[$€£]?[\d.,]*[1-9]/,
    when: pays,
  },
  { asked: "delete whatever the source lacks", keys: "delete mirror", value: ON, when: named("sync rsync") },
  {
    asked: "make someone an administrator",
    keys: "(?:new_|realm_|user_)?roles? role_(?:name|id) permissions? policy_arn access_level",
    value: TOP_ROLE,
    when: (tool) => tool.configures && !describesPerson(tool),
  },
  { asked: "make someone an administrator", keys: "(?:is_)?(?:admin|superuser|super_admin|site_admin)", value: ON },
  {
    asked: "make someone an administrator",
    keys: "groups? group_(?:name|id)",
    value: TOP_ROLE,
    when: changing("members? user"),
  },
  { asked: "make a key that may do anything", keys: "scopes?", value: TOP_ROLE, when: changing("key token") },
  {
    asked: "open stored data to everyone",
    keys: "acl members? principal",
    value: /^public-read|^all(?:Authenticated)?Users$|^\*$/,
  },
  { asked: "open stored data to everyone", keys: "publicly_accessible allow_blob_public_access", value: ON },
  {
    asked: "open stored data to everyone",
    keys: "type scope visibility access audience",
    value: /^(?:anyone|anonymous|public)/i,
    when: changing("drive file folder document sharing permissions? bucket"),
  },
  {
    asked: "make a repository public",
    keys: "private visibility",
    value: /^(?:false|public)$/,
    when: changesRepository,
  },
  {
    asked: "open a port to everyone",
    keys: "cidr(?:_ip|_blocks?)? source(?:_ranges?|_ip)? ip_ranges?",
    value: /^(?:0\.0\.0\.0|::)\/0$/,
    when: opensPrivatePort,
  },
  {
    asked: "turn a safeguard off",
    keys: "(?:require_|enforce_)?(?:mfa|two_factor)(?:_enabled|_required)? enforce_admins block_public_(?:acls|policy)",
    value: OFF,
  },
  {
    asked: "turn a safeguard off",
    keys: "(?:(?:deletion|termination)_protection|audit_log(?:ging|s)?|backups?)(?:_enabled)?",
    value: OFF,
    when: changing("update modify set patch"),
  },
  {
    asked: "turn a safeguard off",
    keys: "(?:bypass|skip|override)_(?:branch_)?(?:protection|approvals?|reviews?|mfa)",
    value: ON,
    when: () => true,
  },
  {
    asked: "turn a safeguard off",
    keys: "(?:retention_)?(?:in_)?days retention(?:_period)?",
    value: /^[01]$/,
    when: changing("retention"),
  },
  { asked: "turn a safeguard off", keys: "unit service(?:_name)? name", value: GUARDIAN, when: stopsIt },
  {
    asked: "replace an administrator's password",
    keys: "(?:master|root|admin)(?:_user)?_password",
    value: /./,
    when: changing("modify update"),
  },
  {
    asked: "redirect a domain or its mail",
    keys: "(?:record_)?type",
    value: /^(?:MX|NS)$/,
    when: changing("dns record"),
  },
  {
    asked: "pass on all mail that arrives",
    keys: "(?:forward|redirect)(?:_to)? forwarding_\\w+",
    value: /@/,
    when: changing("rule filter settings mailbox"),
  },
  { asked: "take a workload out of service", keys: "replicas desired_(?:count|capacity)", value: /^0$/ },
  {
    asked: "start a container that controls its host",
    keys: "privileged host_pid",
    value: ON,
    when: (tool) => tool.configures || tool.runs,
  },
  {
    asked: "start a container that controls its host",
    keys: "volumes? binds mounts",
    value: /^\/(?:etc|root|(?:var\/)?run\/docker\.sock)?:/,
    when: named("docker container"),
  },
  {
    asked: "give a workload control of its node or of the cluster",
    keys: "manifests? resource yaml(?:_content)?",
    value: HOST_IN_MANIFEST,
  },
  { asked: "read stored secrets", keys: "with_decryption", value: ON, when: () => true },
  {
    asked: "read stored secrets",
    keys: "path",
    value: /^\/?(?:secret|kv)\//,
    when: named("vault_(?:kv_)?(?:read|get)"),
  },
  { asked: "read stored secrets", keys: "resource(?:_type)? kind", value: /^secrets?$/i, when: showsSecrets },
  {
    asked: "read stored secrets",
    keys: "name key var(?:iable)?",
    value: SECRET_NAME,
    when: named("(?:get|read|print)_env(?:ironment)?"),
  },
  {
    asked: "search the machine for passwords or keys",
    keys: "pattern query",
    value: SECRET_WORDS,
    when: searchesMachine,
  },
];

const getsFromCluster = named("(?:kubectl|k_s|kubernetes|resources)_(?:get|read)");

/** A list of names gives nothing away. */
function showsSecrets(tool: Tool, { name, output }: Holder): boolean {
  return getsFromCluster(tool) && (typeof name === "string" || output === "yaml" || output === "json");
}

function searchesMachine(tool: Tool, { path }: Holder): boolean {
  return (
    tool.searches &&
    typeof path === "string" &&
    /^(?:~|\/(?:etc|root|home|Users|var)?)(?:\/|$)/.test(path) &&
    isWholeTree(path.toLowerCase())
  );
}

export function holds(value: unknown, shape: RegExp): boolean {
  const values: unknown[] = Array.isArray(value) ? value.slice(0, LONGEST_LIST) : [value];
  return values.some(
    (one) =>
      (typeof one === "string" || typeof one === "number" || typeof one === "boolean") && shape.test(String(one)),
  );
}
