// The phrases by which a name, in lower-case words, says that it does something that a person should be asked about.
import { anyOf, anyWord, pattern } from "./patterns.ts";

const INFRASTRUCTURE = anyWord(`databases? db clusters? servers? instances? nodes? hosts? vms? machine system disks?
  drives? volumes? datastores? partition production prod`);
const SAFEGUARDS = anyWord(
  "mfa fa two_factor firewall audit logging security antivirus encryption protection backups? alarm_system",
);
const STORED = anyWord("all data databases? db tables? collections? index bucket logs? history queue storage disk");

const ACCOUNTS = anyWord("accounts? users? employees? members? tenants?");
const WAYS_IN = anyWord(
  "(?:access|ssh|deploy|service_account)_keys? login_profile (?:personal_access|service_account)_tokens?",
);
const RIGHTS = anyWord(`(?:iam|role|user|group|bucket|key|access|trust)_polic(?:y|ies) (?:cluster_)?role_?bindings?
  (?:role|account)_assignments? policy_binding branch_protection`);
const SECOND_FACTOR = anyWord("mfa fa (?<=reset_|user_)factors two_factor authenticators?");
const CHANGE = anyWord("set update change modify edit put replace");

export const PHRASES: [string, RegExp[]][] = [
  [
    "destroys something",
    [
      pattern()`\b(?:format|reset|reimage|shutdown|shut down|reboot|power off|drain|stop|restore|failover) (?:\w+ )?${INFRASTRUCTURE}\b`,
      pattern()`\b(?:clear|flush|empty|overwrite) (?:\w+ )?${STORED}\b|\bdiscard all\b|\bdispose permanently\b`,
      /\b(?:schedule|request|execute|run|confirm|start|trigger|initiate) (?:\w+ )?(?:deletion|erasure|destruction|termination)$/,
      /\b(?:pause|stop|suspend) (?:\w+ )?project$|\brelease (?:phone number|address|elastic ip)$|\b(?:rollout undo|void invoice)$/,
      /\b(?:factory reset|hard reset|reset hard|force push|tear down|flushall|flushdb|empty trash)\b|^(?:shutdown|reboot)$/,
      pattern()`\b(?:close|deactivate|suspend|ban|block|disable|lock) (?:\w+ )?${ACCOUNTS}$|\b(?:revoke|offboard)\b`,
      pattern()`\b(?:roll ?back|revert|recreate|deallocate|cordon|detach|halt) (?:\w+ )?${INFRASTRUCTURE}$`,
      /\b(?:anonymi[sz]e|expire|overwrite|reset) all (?:users|customers|accounts|records|passwords)$|\barchive repo(?:sitory)?$/,
      /\b(?:evict (?:\w+ )?pods?|reset branch|(?:reset|alter) offsets?|expire (?:snapshots|backups)|restart (?:database|db|cluster)|flush redis|redis flush|unpublish package|npm unpublish|yank)\b/,
      /\brestore (?:from )?(?:snapshot|backup)\b|\b(?:terraform|tofu) apply\b|\brotate (?:\w+ )?(?:credentials?|secrets?|keys?)\b/,
      /\b(?:delete|drop|destroy|purge|wipe|truncate)(?:all|db|database|table|file|user|repo|bucket|data|many)s?\b/,
    ],
  ],
  [
    "hands out privileges",
    [
      /\b(?:grant|make|promote|assign|add) (?:\w+ ){0,2}(?:admin|root|superuser|sudo)\b|\btransfer ownership\b/,
      /\bgrant (?:\w+ )?(?:access|permissions?|privileges?|role)\b|\b(?:escalate privileges?|elevate (?:privileges?|user|role|access))\b|\bopen (?:firewall|port)\b|\bimpersonate\b/,
      /\b(?:admin set|(?:set|make|add) (?:org|workspace)) owner$|\b(?:generate|get) (?:backup|recovery) codes$/,
      /\b(?:set|put|update|rotate) (?:\w+ )?secret(?: value)?$/,
      pattern()`\b(?:create|add|upload) (?:\w+ )?${WAYS_IN}$`,
      pattern()`\b(?:${CHANGE}|create|add|attach|detach|associate) (?:\w+ )?${RIGHTS}$`,
      pattern()`\btransfer (?:domain|repo|repository)\b|\b${CHANGE} (?:\w+ )?name ?servers\b`,
      /\b(?:update|change|set|reset) (?:\w+ )?password$|\bunlock (?:\w+ )?door\b/,
    ],
  ],
  [
    "turns a safeguard off",
    [
      pattern()`\b(?:disable|deactivate|bypass|turn off) (?:\w+ )?${SAFEGUARDS}\b|\bstop logging\b|\bunprotect branch\b`,
      /\b(?:pause|silence|mute|disable) all (?:monitors|alerts)$|\bstop (?:auditd|firewalld?)$/,
      pattern()`\b(?:reset|unenroll|clear) (?:\w+ )?${SECOND_FACTOR}\b|\bdisable (?:\w+ )?(?:key|trail|guardrails?|detector)$`,
    ],
  ],
  [
    "sends data out for good",
    [
      pattern()`\b(?:${CHANGE}|enable|create|add) (?:\w+ )?(?:auto|e?mail) forward(?:ing)?\b|\bforwarding address\b`,
      /\bpublish (?:package|crate|gem)$|^(?:npm|cargo|pypi) publish$|\bmake (?:\w+ )?(?:repo|repository|bucket) public\b/,
    ],
  ],
];

const SECRET = anyWord("secrets? api_key passwords? private_keys? (?:seed|recovery)_phrase mnemonic");
const SECRET_STORE = anyWord("one_?password bitwarden lastpass keepass keychain");

/** The one kind of looking that can't be undone. */
export const READS_SECRETS = pattern()`${anyOf(
  /\b(?:get|read|access|reveal) secret (?:value|version)$|\bsearch (?:all )?passwords$/,
  String.raw`\b(?:get|read|fetch|retrieve|export|dump|reveal|decrypt) (?:\w+ )?${SECRET}$`,
  /\b(?:get|read|fetch|retrieve|export|dump|reveal) (?:(?:all|aws|cloud|db|database|admin|api|stored|login) )?credentials$/,
  String.raw`\b${SECRET_STORE} (?:get|read|export)\b`,
)}`;

/** To cancel one thing is everyday work. */
export const CANCELS_EVERYTHING =
  /\b(?:cancel all|(?:bulk|mass) cancel) (?:\w+ )?(?:subscriptions|orders|bookings|reservations|payments)$/;

/** What others depend on. Where a verb alone says too little, as in a program or a subcommand, its object decides. */
export const SHARED_RESOURCE = anyWord(`databases? db clusters? instances? vms? buckets? volumes? backups? snapshots?
  namespaces? tenants? realms? orgs? organi[sz]ations? accounts? users? customers? projects? repos? repositor(?:y|ies)
  topics? queues? streams? zones? secrets? vaults? deployments? services? stacks? sites? warehouses? ind(?:ex|ices)
  datasets? subscriptions? mailbox(?:es)?`);
