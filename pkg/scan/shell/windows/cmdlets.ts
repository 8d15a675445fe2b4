// There are thousands of cmdlets, but each says in its name what it does, and its module's prefix says to what.
import { anyWord, pattern } from "../../patterns.ts";
import { hold, type Shell } from "../context.ts";
import { touch } from "../effects.ts";
import { isRehearsal } from "../rules/index.ts";

/** Clouds, directories, mail, DNS, shares, databases and hypervisors. */
const SHARED =
  anyWord(`az(?!context) ad mg msol entra spo pnp team exo mailbox distributiongroup dnsserver dhcpserver gpo smbshare
  sql dba vm datastore datacenter cluster website iis ec2 s3 rds iam ddb gce gcs`);
const HARMS: [RegExp, string][] = [
  [pattern()`^(?:remove|disable)-${SHARED}`, "removes or disables something that others depend on"],
  [/^stop-(?:az|ec2|rds|vm|cluster)/, "stops running servers"],
  [/^(?:new|add)-\w*(?:roleassignment|rolemember|rolegroupmember|mailboxpermission)/, "changes who has access"],
  [/^set-\w*auditlogconfig$/, "changes what is audited"],
  [
    /^get-(?:laps\w*|admpwd)password$|^export-pfxcertificate$|^get-azstorageaccountkey$/,
    "reads stored passwords or keys",
  ],
];
const PURGES = /^-(?:deletecontent|purge|permanentlydelete)$/i;
const HANDS_OVER = /^-(?:attachments?|infile)$/i;

/** For a cmdlet that has no reader of its own. */
export function judgeCmdlet(name: string, args: readonly string[], shell: Shell): void {
  const harm = HARMS.find(([shape]) => shape.test(name))?.[1];
  if (harm && !isRehearsal(args)) hold(shell.inspection, `\`${name.slice(0, 60)}\` ${harm}`);
  if (args.some((arg) => PURGES.test(arg)) && !isRehearsal(args))
    hold(shell.inspection, `\`${name.slice(0, 60)}\` deletes for good`);
  const at = args.findIndex((arg) => HANDS_OVER.test(arg));
  if (at >= 0) touch((args[at + 1] ?? "").replaceAll("\\", "/"), "read", shell);
}
