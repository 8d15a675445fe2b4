// What the model sees of a sentence. A term is a word's stem, or a notion with an @ before it. A feature is one term,
// or two with a sign for their relation between them.
import { NOTIONS, type Notion } from "./notions.ts";
import { wordsIn, type Sentence } from "./sentences.ts";

/** Side by side; one soon after the other; near each other in any order. */
const [NEXT, SOON, NEAR] = ["_", "~", "+"];
const SOON_WORDS = 3;
const NEAR_WORDS = 8;
const START = "^";
const TERM_OF = new Map<Notion | undefined, string>(NOTIONS.map((notion) => [notion, `@${notion}`]));

/** Takes a feature's name in its parts, which saves joining them. */
type Visit = (first: string, relation: string, second: string) => void;

function eachRelation(notions: readonly string[], at: number, visit: Visit): void {
  const notion = notions[at] ?? "";
  visit(notion, "", "");
  for (let back = Math.min(at, NEAR_WORDS); back > 0; back--) {
    const earlier = notions[at - back];
    if (!earlier) continue;
    if (earlier < notion) visit(earlier, NEAR, notion);
    else visit(notion, NEAR, earlier);
    if (back <= SOON_WORDS) visit(earlier, SOON, notion);
  }
}

/** Gives each feature, some of them more than once. */
export function eachFeature(sentence: Sentence, visit: Visit): void {
  const words = wordsIn(sentence);
  const notions = words.map(({ notion }) => TERM_OF.get(notion) ?? "");
  let [previous, previousNotion] = [START, ""];
  words.forEach(({ stem }, at) => {
    const notion = notions[at] ?? "";
    visit(stem, "", "");
    visit(previous, NEXT, stem);
    if (previousNotion) visit(previousNotion, NEXT, stem);
    if (notion) {
      visit(previous, NEXT, notion);
      eachRelation(notions, at, visit);
    }
    previous = stem;
    previousNotion = notion;
  });
}
