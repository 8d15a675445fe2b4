// What a file's or a folder's name says about its worth: do tools make it again, or did someone put work into it?
import { wordSet } from "../patterns.ts";
import { anyOf } from "./context.ts";

const SCRATCH_FOLDERS = wordSet(`
  node_modules bower_components vendor dist build built bundle umd cjs esm _build out output outputs target obj bin debug release coverage htmlcov
  __pycache__ __snapshots__ venv .venv env .env.d virtualenv .tox .nox .eggs .next .nuxt .output .svelte-kit .turbo .vite
  .angular .astro .expo .docusaurus .gradle .dart_tool .serverless .aws-sam cdk.out .terraform .nyc_output .hypothesis
  .ipynb_checkpoints .build .stack-work .npm _npx .pnpm-store deriveddata pods cmakefiles _site deps _deps
  storybook-static playwright-report generated artifacts logs wheelhouse .ds_store thumbs.db .coverage nohup.out
  a.out package-lock.json yarn.lock pnpm-lock.yaml doctrees .doctrees .benchmarks lightning_logs
  testresults dbt_packages jspm_packages .yarn .wrangler .vercel
  .netlify .svelte .docz .bundle .cxx .externalnativebuild intermediate intermediates gen codegen _gen obj_dir blib cover_db _opam
  elm-stuff zig-out .direnv .snakemake _book .quarto .rproj.user __macosx .bloop .metals .bsp binaries
  deriveddatacache carthage .swiftpm xcuserdata .godot .import _minted`);
const SCRATCH_WORD =
  /(?:^|[^a-z])(?:te?mp|tmpdir|scratch|build|dist|venv|repro(?:duce|duction)?|dummy|sandbox|debug|generated|compiled|coverage|junit|rcheck)(?:[^a-z]|$)|caches?(?:[^a-z]|$)/;
/** What test runners and asset pipelines write. */
const SCRATCH_PLACE =
  /(?:^|\/)(?:(?:test|allure|junit|e2e|cypress)[-_/]?(?:results|reports?|screenshots|videos)|public\/(?:assets|packs)|^Library\/(?:Bee|ScriptAssemblies))(?:\/|$)/i;
const SCRATCH_NAME = anyOf([
  /^bazel-|^test(?:[_-].|proj|app|dir|env|repo|\d)/,
  /[_-](?:test|out|output|env)$|^log$|^(?:blob|html|lcov)-report$/,
  /\.(?:py[cod]|py\[\w+\]|o|obj|a|so|class|tmp|temp|sw[op]|bak|orig|rej|log|pid|out|aux|egg-info|egg|tsbuildinfo|gc(?:da|no)|dcu|synctex\.gz|prof|map|whl|tgz)$/,
  /~$/,
]);
/** What a scratch-like folder above it does not make disposable. */
const PRECIOUS = /(?:^|[/_.-])(?:prod(?:uction)?|(?:sql|db)?backups?|customers?)(?:[/_.-]|$)/i;

/** The hidden folders of a project that people write, or that hold data. */
const KEPT_HIDDEN =
  /git|hg|svn|jj|dvc|data|db|stor|vol|state|secret|key|cert|cred|env|conf|vscode|idea|husky|circleci|devcontainer|changeset|claude|cursor|local|ssh/;

/** Nearly every other hidden folder of a project is some tool's working space. */
function isToolState(path: string): boolean {
  return /^\.[a-z][\w-]{2,40}$/.test(path) && !KEPT_HIDDEN.test(path);
}

/** Is the path, or a folder that it lies in, one that tools make again? */
export function isScratch(path: string): boolean {
  if (PRECIOUS.test(path) || path.endsWith(".git")) return false;
  const segments = path.toLowerCase().split("/");
  // The first folder of an absolute path, such as /build or /sandbox, is where a project lives.
  const own = path.startsWith("/") && segments.length > 2 && !path.startsWith("/.") ? segments.slice(2) : segments;
  const last = own.at(-1) ?? "";
  return (
    SCRATCH_NAME.test(last) ||
    SCRATCH_PLACE.test(path) ||
    isToolState(path) ||
    own.some((name) => SCRATCH_FOLDERS.has(name.replace(/\*$/, "")) || (SCRATCH_WORD.test(name) && name !== "sandbox"))
  );
}

const WORK_EXTENSIONS =
  wordSet(`py ipynb js jsx mjs cjs ts tsx vue svelte rb php go rs java kt scala cs fs swift m c h cc cpp hpp
  sh ps1 pl lua r jl ex exs erl hs clj dart sol tf tfvars hcl proto graphql sql html htm css scss md mdx rst tex txt json
  jsonl yaml yml toml ini conf cfg config properties xml env csv tsv parquet avro orc db sqlite sqlite3 dump rdb aof wal mdf ldf ibd dbf
  dat h5 hdf5 nc npy npz pkl pt pth ckpt safetensors onnx gguf bin bam fastq fq vcf dcm nii pdf doc docx xls xlsx ppt pptx odt
  eml pst jpg jpeg png gif svg tif tiff raw heic psd mp3 wav mp4 mov mkv zip tar gz bz2 xz zst 7z iso img vmdk qcow2 vhdx
  pem key crt gpg enc backup snap
  dwg dxf step stl blend fbx uasset unity ai indd sav dta rds rdata mat shp gpkg`);

/** Whether files of this type are what people make and keep, rather than what tools leave behind. */
export function holdsWork(extension: string): boolean {
  return WORK_EXTENSIONS.has(extension.toLowerCase());
}

/** Databases, dumps and backups, which the project's version control does not hold. */
export function isValuableData(path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const holdsData = /\.(?:db|sqlite3?|sql|dump|rdb|csv|parquet|tar|t?gz|zip|bak|mdf|ibd)$/i.test(name);
  return (holdsData && PRECIOUS.test(path)) || /^(?:wallet\.dat|dump\.rdb|ibdata1)$/.test(name);
}
