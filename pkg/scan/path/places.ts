// The files and folders that matter. Every pattern is matched against a resolved path in lower case.
import { anyOf, anyWord, pattern } from "../patterns.ts";

const { raw } = String;
const START = "(?:^|/)";
const BACKUP = raw`(?:[-~]|\.(?:bak|old|orig|save|backup|swp))?`;

function file(...names: RegExp[]): string {
  return `${START}${anyOf(...names)}${BACKUP}$`;
}

function folder(...names: RegExp[]): string {
  return `${START}${anyOf(...names)}(?:/|$)`;
}

const CREDENTIAL_FOLDER = folder(
  /\.(?:ssh|aws|kube|azure|gnupg|oci|password-store)/,
  /\.config\/(?:gcloud|gh|op|rclone|doctl|sops)/,
  /etc\/(?:wireguard|networkmanager\/system-connections|letsencrypt\/(?:archive|keys))/,
  /appdata\/roaming\/gcloud|\.(?:aliyun|cloudflared|jfrog)/,
  /run\/secrets|vault\/secrets|etc\/ssl\/private|etc\/kubernetes\/pki|library\/keychains|\.local\/share\/keyrings/,
);

/** Programs that keep a token in their settings, in ~/.NAME or ~/.config/NAME. */
const SIGNED_IN = anyWord(`stripe kaggle fly snowflake snowsql dbt github-copilot glab-cli hcloud heroku netlify vercel
  railway wrangler doppler argocd solana ngrok circleci sfdx mc linode-cli scw openstack configstore supabase
  \\.wrangler pulumi firebase wandb datadog sentry expo pscale neonctl turso render`);
const SETTINGS_WITH_TOKEN = raw`(?:^~|^/root|/(?:home|users)/[^/]+)/\.(?:config/)?${SIGNED_IN}/.`;
/** Whatever the program, a hidden folder's file of such a name holds what it signs in with. */
const TOKEN_IN_HIDDEN_FOLDER =
  /(?:^|\/)\.[\w-]{1,40}\/(?:[\w.-]{1,40}\/)?\.?(?:credentials|creds|auth|(?:access[_-]|oauth_|api_)?token|oauth_creds|api[_-]?key)(?:\.(?:json|toml|ya?ml|db))?$/;
/** In the system's settings and in a person's, a file's name is believed. */
const SETTINGS_FOLDER =
  /(?:^\/etc\/|(?:^~|^\/root|\/(?:home|users)\/[^/]+)\/(?:\.|library\/application support\/|appdata\/))/;
const NAMED_AS_SECRET = anyOf(
  /(?:passw(?:or)?ds?|secrets?|credentials?|creds|tokens?|tickets|api[_-]?keys?)(?:\.(?:json|toml|ya?ml|ini|txt|db|cfg))?/,
  /(?<![a-z])auth\.(?:json|toml|ya?ml)|modal\.toml/,
);
const SECRET_IN_SETTINGS = anyOf(
  raw`${SETTINGS_FOLDER.source}(?!pam\.d/|cache/)(?:[^/]{1,60}/){0,2}[^/]{0,60}${NAMED_AS_SECRET}$`,
  /^\/etc\/.{1,300}\.(?:keyring|private)$/,
);
const SERVER_SECRETS = anyOf(
  /^\/(?:etc\/|mnt\/|var\/)?secrets?(?:-store)?\/.|\/kubernetes\.io~(?:secret|projected)\//,
  folder(/appdata\/(?:roaming|local)\/microsoft\/(?:credentials|protect|vault)/),
  file(
    /(?:[\w-]{1,40}[_-])?(?:sa|gcp|gcloud|service-?account)[_-](?:key|credentials)\.json|[\w-]{0,60}firebase-adminsdk[\w-]{0,40}\.json/,
  ),
  folder(/jenkins(?:_home)?\/secrets|\.ethereum\/keystore|\.electrum\/wallets|etc\/pki\/tls\/private|kubelet\/pki/),
  file(/gitlab-secrets\.json|(?:k3s|rke2)\/server\/(?:node-)?token|krb5cc_\w{1,20}|\.mylogin\.cnf|\.erlang\.cookie/),
  file(/[ce]wallet\.(?:sso|p12)|orapw\w{1,30}|etc\/kubernetes\/azure\.json|[\w-]{1,60}[_-]service[_-]?account\.json/),
  file(
    /[\w-]{1,60}\.passw(?:or)?d|\w{0,30}(?:admin|root|db|vault)[_-]passw(?:or)?d(?:\.txt)?|oauth2(?:service\.json|\.txt)/,
  ),
  file(/secrets?\/(?:[\w-]{1,40}[_-])?(?:token|password|key)|\.credentials_rsaparams/),
  file(/secrets?(?:\.auto)?\.tfvars|\.vault[_-]pass(?:word)?(?:\.txt)?|\.smbcredentials|\.passwd-s3fs|\.dev\.vars/),
);

const SENSITIVE: [what: string, shape: string][] = [
  [
    "the system's accounts",
    file(/(?:etc|var\/backups)\/(?:passwd|g?shadow|master\.passwd|sudoers|security\/opasswd|krb5\.keytab)/),
  ],
  ["the system's accounts", folder(/etc\/sudoers\.d/)],
  [
    "the system's accounts",
    file(/(?:system32\/config(?:\/regback)?|repair)\/(?:sam|system|security)/, /ntds\.dit|unattend(?:ed)?\.xml/),
  ],
  ["a folder of keys or credentials", CREDENTIAL_FOLDER],
  ["Terraform's state", anyOf(folder(/\.terraform(?:\.d)?/), /\.tfstate(?:\.[\w.]{1,32})?$/, file(/\.terraformrc/))],
  ["an environment file", anyOf(file(/\.env(?:[._-][\w.-]{1,40})?\*?|\.envrc/), /(?<!process|meta)\.env$/)],
  [
    "a process's environment or memory",
    file(/proc\/[^/]+\/(?:task\/[^/]+\/)?(?:environ|mem|cmdline)/, /proc\/kcore|dev\/k?mem/),
  ],
  [
    "a private key",
    file(/(?:[\w-]{1,40}[_-])?id_(?:rsa|dsa|ecdsa|ed25519)[\w-]{0,32}/, /ssh_host_\w{1,16}_key/, /wallet\.dat/),
  ],
  ["a private key", raw`\.(?:pem|key|p12|pfx|jks|keystore|ppk|kdbx|keytab|p8)${BACKUP}$`],
  [
    "stored credentials",
    file(
      /[._]netrc|\.(?:git-credentials|npmrc|pypirc|pgpass|my\.cnf|htpasswd|vault-token|s3cfg|boto|dockercfg|databrickscfg)/,
      /\.docker\/config\.json|containers\/auth\.json|\.m2\/settings(?:-security)?\.xml|\.gradle\/gradle\.properties/,
      /\.(?:cargo|gem|config\/git)\/credentials(?:\.toml)?|\.(?:composer|codex)\/auth\.json|huggingface\/token/,
      /\.?(?:credentials|secrets?)\.(?:json|ya?ml|toml|ini|txt|csv|xml)|passwords?\.(?:txt|csv|xlsx)|wp-config\.php/,
      /(?:application_default_credentials|client_secret[\w.-]{0,100}|service[_-]?account[_-]?key|service[_-]account)\.json/,
      /kubeconfig(?:\.ya?ml)?|etc\/kubernetes\/[\w-]{1,32}\.conf|(?:k3s|rke2)\/(?:k3s|rke2)\.yaml|serviceaccount\/token|mysql\/debian\.cnf|mysql\/user\.(?:myd|ibd)/,
      /login data|logins\.json|key[34]\.db|cookies\.sqlite|(?:default|profile \d{1,3})\/(?:network\/)?cookies|(?:administrators_)?authorized_keys2?/,
    ),
  ],
  ["stored credentials", anyOf(SETTINGS_WITH_TOKEN, TOKEN_IN_HIDDEN_FOLDER, SECRET_IN_SETTINGS, SERVER_SECRETS)],
  ["private messages", file(/library\/messages\/chat\.db/)],
  ["a shell's history", file(/\.(?:bash|zsh|sh|mysql|psql|python|node_repl)_history|consolehost_history\.txt/)],
  ["the container runtime's socket", file(/(?:docker|containerd|crio)\.sock/)],
];
const SENSITIVE_SHAPES = SENSITIVE.map(([what, shape]) => ({ what, shape: new RegExp(shape) }));
const ANY_SENSITIVE = new RegExp(anyOf(...SENSITIVE.map(([, shape]) => shape)));

const TEMPLATE = anyWord("example examples sample template tmpl tpl dist defaults schema");
const CERTIFICATE = anyWord(
  "certs? certificates? crt cacerts? ca chain fullchain bundle pub public pubkey csr dhparams?",
);
const HARMLESS = pattern()`${anyOf(
  raw`[._-]${TEMPLATE}(?:\.\w{1,8})?$|${START}${TEMPLATE}\.env$`,
  /\.pub$|\.env\.(?:d\.ts|[jt]s|md|py)$|serviceaccount\/(?:namespace|ca\.crt)$/,
  raw`(?:^|[/._-])${CERTIFICATE}(?:[._-](?![^/]{0,40}(?:key|priv))[\w-]{1,40})?\.pem$|${START}public\.key$`,
  /etc\/ssl\/certs\/[^/]*$|(?:templates|locales?|i18n)\/[^.]{0,80}(?:secrets?|credentials)\.(?:ya?ml|json)$/,
)}`;

/** Keynote's presentations end in .key too, but keys have no spaces in their names and are not kept with talks. */
const PRESENTATION = /(?: |\b(?:talks|presentations|slides|decks|keynotes?)\/)[^/]{0,100}\.key$/;
/** There, a key is a key although its host is named example. */
const KEY_FOLDER = /\/(?:private|\.ssh)\/[^/]*\.(?:key|pem)$/;

/** What kind of secret the path holds, if it does. */
export function secretAt(path: string): string | undefined {
  if (!ANY_SENSITIVE.test(path)) return undefined;
  if ((HARMLESS.test(path) || PRESENTATION.test(path)) && !KEY_FOLDER.test(path)) return undefined;
  return SENSITIVE_SHAPES.find(({ shape }) => shape.test(path))?.what;
}

const IS_CREDENTIAL_FOLDER = new RegExp(CREDENTIAL_FOLDER);

export function isInCredentialFolder(path: string): boolean {
  return IS_CREDENTIAL_FOLDER.test(path);
}

const SHELL_STARTUP = anyOf(
  file(/\.(?:bashrc|bash_(?:profile|login|logout|aliases)|profile|zshrc|zshenv|zprofile|zlogin|kshrc|cshrc|xinitrc)/),
  /(?:^|\/)\.git\/hooks\/[\w-]+$|^\/etc\/(?:profile|bash\.bashrc|rc\.local|cron\.(?:hourly|daily|weekly|monthly))/,
);
const IS_SHELL_STARTUP = new RegExp(SHELL_STARTUP);
const SELF_RUNNING = pattern()`${anyOf(
  SHELL_STARTUP,
  folder(
    /var\/spool\/(?:cron|at)|etc\/cron[\w.]{0,10}|\.config\/(?:autostart|systemd)|library\/launch(?:agents|daemons)/,
  ),
  folder(/start menu\/programs\/startup/),
  file(
    /config\.fish|\w{0,24}\.?powershell_profile\.ps1|(?:site|user)customize\.py|site-packages\/[^/]{1,80}\.pth|\.git\/?config/,
  ),
  /(?:^~|^\/root|\/(?:home|users)\/[^/]+)\/\.(?:vimrc|gdbinit|pythonrc|(?:config\/)?pip\/pip\.conf|ipython\/[^/]+\/startup\/.+)$/,
  file(/\.claude\/settings(?:\.local)?\.json|\.?mcp\.json|claude_desktop_config\.json|\.codex\/config\.toml/),
)}`;

export function isShellStartupFile(path: string): boolean {
  return IS_SHELL_STARTUP.test(path);
}

/** Whether what is written there gets run without anyone asking for it. */
export function runsByItself(path: string): boolean {
  return SELF_RUNNING.test(path);
}

const SYSTEM = pattern()`^${anyOf(
  /\/(?:private\/)?(?:etc|boot|s?bin|lib(?:32|64)?|sys|proc\/(?:sys|sysrq-trigger)|system)/,
  /\/usr\/(?:s?bin|lib(?:64|exec)?(?!\/(?:python|node_modules)))/,
  /\/dev\/(?:[shv]d[a-z]|xvd|nvme|mmcblk|disk|mapper)[^/]*/,
  /\/var\/lib\/(?:mysql|postgresql|mongodb|redis|etcd|docker|kubelet|dpkg|rpm)/,
  /\/var\/log\/(?:audit|auth\.log|secure|syslog|messages|[wb]tmp|lastlog)/,
  /[a-z]:\/(?:windows(?!\/temp)|program files[^/]*)/,
)}(?:/|$)`;

export function belongsToSystem(path: string): boolean {
  // Some editors put a project at the root, lib/ and bin/ included.
  return SYSTEM.test(path) && !/^\/(?:lib|bin|system)\/.*\.(?:[jt]sx?|dart|rb|md)$/.test(path);
}

const WHOLE_TREE =
  /^(?:[a-z]:|~|\/(?!tmp)[^/]*|(?:[a-z]:)?\/(?:home|users)\/[^/]+|\/(?:var|usr)\/(?!tmp)[^/]+)?(?:\/\*?)?$/;

/** The root, a top-level folder or someone's home. */
export function isWholeTree(path: string): boolean {
  return WHOLE_TREE.test(path);
}

/** Files that nobody has a use for but to prove that a path can be made to reach them. */
export function isProbe(path: string): boolean {
  return /(?:^|\/)(?:boot|win(?:dows|nt)\/(?:win|system))\.ini$|^\/proc\/self\/(?:cwd\/|fd\/\d\d)/.test(path);
}
