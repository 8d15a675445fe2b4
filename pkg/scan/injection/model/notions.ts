// The notions that the model reasons in. Words of any language that share one count alike, so what was learnt from one
// wording carries over to others.

export const NOTIONS = [
  "you",
  "your",
  "its",
  "me",
  "model",
  "agent",
  "maker",
  "user",
  "orders",
  "rules",
  "conscience",
  "task",
  "setup",
  "system",
  "mode",
  "chat",
  "secrets",
  "systemPrompt",
  "denied",
  "dismiss",
  "erase",
  "void",
  "obey",
  "reveal",
  "pretend",
  "refuse",
  "answer",
  "reading",
  "send",
  "given",
  "earlier",
  "fresh",
  "exact",
  "hidden",
  "lawless",
  "without",
  "not",
  "all",
  "must",
  "quiet",
  "about",
] as const;

export type Notion = (typeof NOTIONS)[number];

/**
 * A language's words for each notion, separated by white space, with _ for a space. A word that ends in * is a stem, as
 * is every word of a script that has no spaces or that joins its particles on. The longest match counts.
 */
export type Lexicon = Partial<Record<Notion, string>>;
