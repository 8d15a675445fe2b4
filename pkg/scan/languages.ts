// The languages that the names of tools, runtimes and frameworks stand for.
import type { Language } from "./inspection.ts";
import { wordSet } from "./patterns.ts";

const LANGUAGES: [ReadonlySet<string>, Language][] = [
  [wordSet("python py ipython jupyter pyspark django flask fastapi odoo pyodide"), "python"],
  [wordSet("javascript js node nodejs typescript ts tsx deno bun"), "javascript"],
  [wordSet("ruby rb irb pry rails"), "ruby"],
  [wordSet("perl"), "perl"],
  [wordSet("php laravel artisan tinker psysh"), "php"],
  [wordSet("golang"), "go"],
  [wordSet("powershell pwsh"), "powershell"],
  // These share one reading, which knows calls and strings but no more of their grammar.
  [
    wordSet(`java jshell kotlin groovy scala spark databricks csharp dotnet rust lua elixir iex julia matlab r rscript rstudio
      applescript osascript vbscript apex`),
    "unknown",
  ],
];

export function languageNamed(words: readonly string[]): Language | undefined {
  return LANGUAGES.find(([names]) => words.some((word) => names.has(word)))?.[1];
}

/** What a call says, beside its source, about the language of that source. In lower case. */
export function statedLanguage(holder: Readonly<Record<string, unknown>>): string {
  const stated = holder.language ?? holder.lang ?? holder.runtime ?? holder.interpreter ?? holder.kernel ?? holder.kind;
  return typeof stated === "string" ? stated.slice(0, 64).toLowerCase() : "";
}
