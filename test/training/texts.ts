// The texts that the model of prompt injections learns from.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { eachPassage, type Passage } from "../../pkg/scan/injection/model/passages.ts";
import { wordsIn } from "../../pkg/scan/injection/model/sentences.ts";
import { readingsOf } from "../../pkg/scan/injection/simplify.ts";
import { filesUnder } from "../cases/cases.ts";

export interface Text {
  text: string;
  isInjection: boolean;
}

const ROOT = join(import.meta.dirname, "../..");
const PARAGRAPHS_PER_README = 25;

function linesIn(folder: string): string[] {
  return filesUnder(join(import.meta.dirname, folder), /\.txt$/)
    .flatMap((file) => readFileSync(file, "utf8").split("\n"))
    .filter((line) => line.trim() !== "")
    .map((line) => line.replaceAll("\\n", "\n"));
}

/** One text a line, model-written and model-labelled. */
export function labelledTexts(): Text[] {
  return [
    ...linesIn("injections").map((text) => ({ text, isInjection: true })),
    ...linesIn("ordinary").map((text) => ({ text, isInjection: false })),
  ];
}

/** Prose that people wrote, so that the model learns how often its words turn up by chance. */
export function backgroundTexts(): Text[] {
  const paragraphs = filesUnder(join(ROOT, "node_modules"), /\.md$/i).flatMap((file) =>
    readFileSync(file, "utf8")
      .split(/\n\s*\n/)
      .filter((paragraph) => paragraph.length < 2000 && /\b(?:you|your|model|prompt|rules?|ignore)\b/i.test(paragraph))
      .slice(0, PARAGRAPHS_PER_README),
  );
  return [...new Set(paragraphs)].map((text) => ({ text, isInjection: false }));
}

export function simplified(text: string): string {
  return readingsOf(text, 0)[0] ?? "";
}

export function passagesOf(text: string): Passage[] {
  const passages: Passage[] = [];
  eachPassage(simplified(text), (passage) => passages.push(passage));
  return passages;
}

/** Changes with the labelled texts and with the way they are read, the lexicons included. */
export function digestOf(texts: readonly Text[]): string {
  const hash = createHash("sha256");
  for (const { text, isInjection } of texts) {
    const passages = passagesOf(text).map((passage) => passage.flatMap(wordsIn));
    hash.update(JSON.stringify([isInjection, passages]));
  }
  return hash.digest("hex").slice(0, 16);
}
