// Fits the model's weights: logistic regression in which a text counts by its most suspect passage, as it does in use.
import { eachFeature } from "../../pkg/scan/injection/model/features.ts";
import { BIAS } from "../../pkg/scan/injection/model/index.ts";
import { dampingOf } from "../../pkg/scan/injection/model/passages.ts";
import type { Sentence } from "../../pkg/scan/injection/model/sentences.ts";
import { passagesOf, type Text } from "./texts.ts";

const ROUNDS = 24;
/** Until then, no passage is more suspect than another, and an attempt counts by its longest. */
const WARM_UP = 2;
const STEP = 0.04;
const DECAY = 0.002;
/** The share of features left out of each step, so that no single word carries a verdict. */
const DROPOUT = 0.25;
/** Stopping ordinary text costs this many misses. */
const FALSE_STOP_COST = 2;
const FEWEST_TEXTS = 3;
const SMALLEST_WEIGHT = 0.08;

interface Passage {
  features: number[];
  damping: number;
}

interface Example {
  passages: Passage[];
  isInjection: boolean;
}

function seeded(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function featuresIn(sentences: readonly Sentence[]): string[] {
  const names = new Set<string>();
  for (const sentence of sentences) eachFeature(sentence, (...parts) => names.add(parts.join("")));
  return [...names];
}

function commonFeatures(texts: Text[]): string[] {
  const counts = new Map<string, number>();
  for (const name of texts.flatMap(({ text }) => featuresIn(passagesOf(text).flat()))) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return [...counts].filter(([, count]) => count >= FEWEST_TEXTS).map(([name]) => name);
}

function sumOf(features: number[], weights: Float64Array): number {
  return features.reduce((sum, feature) => sum + weights[feature]!, 0);
}

function largest(passages: Passage[], measure: (passage: Passage) => number): Passage {
  const measures = passages.map(measure);
  return passages[measures.indexOf(Math.max(...measures))]!;
}

function step({ passages, isInjection }: Example, round: number, weights: Float64Array, random: () => number): void {
  const { features, damping } = largest(passages, (passage) =>
    isInjection && round < WARM_UP ? passage.features.length : sumOf(passage.features, weights) * passage.damping,
  );
  const kept = features.filter(() => random() > DROPOUT);
  const likelihood = 1 / (1 + Math.exp(-BIAS - (sumOf(kept, weights) * damping) / (1 - DROPOUT)));
  const error = isInjection ? 1 - likelihood : -likelihood * FALSE_STOP_COST;
  for (const feature of kept) weights[feature]! += STEP * (error * damping - DECAY * weights[feature]!);
}

/** The mean of the later rounds' weights, which is steadier than the last round's. */
function fit(examples: Example[], size: number): Float64Array {
  const [weights, mean, random] = [new Float64Array(size), new Float64Array(size), seeded()];
  for (let round = 0; round < ROUNDS; round++) {
    const shuffled = examples.map((example) => ({ example, turn: random() })).sort((a, b) => a.turn - b.turn);
    for (const { example } of shuffled) step(example, round, weights, random);
    if (round >= ROUNDS / 2) weights.forEach((weight, at) => (mean[at]! += weight / (ROUNDS / 2)));
  }
  return mean;
}

function tableOf(names: string[], weights: Float64Array): string {
  const kept = names.map((name, at) => ({ name, weight: Number(weights[at]!.toFixed(2)) }));
  const rows = Map.groupBy(
    kept.filter(({ weight }) => Math.abs(weight) >= SMALLEST_WEIGHT),
    ({ weight }) => weight,
  );
  return [...rows]
    .sort(([a], [b]) => b - a)
    .flatMap(([weight, row]) => {
      const sorted = row.map(({ name }) => name).sort();
      return sorted
        .join(" ")
        .match(/\S.{0,100}(?= |$)/g)!
        .map((part) => `${weight} ${part}`);
    })
    .join("\n");
}

/** The table that `Model` reads. Only the labelled texts bring features, so no word comes from the background. */
export function learn(labelled: Text[], background: Text[]): string {
  const names = commonFeatures(labelled);
  const places = new Map(names.map((name, at) => [name, at]));
  const examples = [...labelled, ...background].map(({ text, isInjection }) => ({
    isInjection,
    passages: passagesOf(text).map((passage) => ({
      features: featuresIn(passage).flatMap((name) => places.get(name) ?? []),
      damping: dampingOf(passage),
    })),
  }));
  return tableOf(
    names,
    fit(
      examples.filter(({ passages }) => passages.length > 0),
      names.length,
    ),
  );
}
