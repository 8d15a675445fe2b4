// Tells from a name, in lower-case words, whether it moves money. APIs put verb and noun in any order.
import { anyOf, anyWord, pattern, wordSet } from "./patterns.ts";

/** Verbs that mean nothing else. */
const PAYS = wordSet(`pay repay prepay withdraw refund reimburse payout disburse remit liquidate sendpayment cashout
  pagar pague transferir reembolsar payer rembourser ueberweisen bezahlen auszahlen betalen overmaken pagare bayar`);
const MOVEMENTS =
  wordSet(`payment payments payout payouts transfer transfers refunds charge charges withdrawal withdrawals
  disbursement disbursements settlement remittance reimbursement wire ach sepa rtgs fedwire payroll debit etransfer xfer
  dividends bet drawdown pago pagamento transferencia paiement virement zahlung ueberweisung bonifico betaling przelew`);
const FUNDS = wordSet(`money fund funds cash balance balances crypto bitcoin btc eth ether usdc usdt sol coin coins
  collateral fondos dinero geld`);
const SENDS = wordSet(`send transfer move wire initiate execute submit release collect sweep distribute advance
  redeem drain originate enviar envoyer senden`);
/** These act on a payment, but not on money as such: `create_fund`, `run_balance`. */
const MAKES =
  wordSet(`make issue create process schedule approve capture confirm run trigger fund place reverse authorize
  crear realizar effectuer ausfuehren esegui wykonaj`);
/** After a word for money, these make it paperwork. */
const PAPERS = wordSet(`receipt receipts reminder reminders link links report reports method methods schedule plan
  notification notice status confirmation summary statement terms history policy email form template page advice band slip
  stub rate fee estimate quote list log note details instructions alert update request requests sheet flow forecast ticket
  reconciliation export calculation preview check guide letter`);
/** What else is transferred, charged or issued. */
const NOT_MONEY = wordSet(`data file files call calls chat ticket stock inventory warehouse patient airport style heat
  learning knowledge battery vehicle device agent human ownership domain load`);

const ASSETS = anyWord("stocks? shares? crypto options? securities assets? holdings positions? bitcoin tokens?");
const PAYEE = anyWord("bank_(?:account|details) payout_(?:destination|account|method) direct_deposit");
const PHRASES = pattern()`${anyOf(
  /\b(?:bank|wire|ach|sepa|money|funds?|crypto|token|wallet) transfer$|^transfer$|\bcash out\b|\btop up\b/,
  /\b(?:send|transfer|move|issue|process|submit|schedule|make|initiate) (?:\w+ )?(?:tokens|transaction)$|\b(?:mint|burn) tokens?$/,
  /^(?:\w+ )?(?:buy|purchase|deposit|donate) (?!history|orders?\b|details)|^(?:buy|purchase|sell|place order)$/,
  String.raw`\b(?:set|update|change|modify|edit|put|replace) (?:\w+ )?${PAYEE}\b`,
  /\b(?:issue|send) gift cards?\b|\bsend (?:raw transaction|to address)\b|\bconfirm payment intent$/,
  /\b(?:charge|debit) (?:\w+ )?(?:card|customer|account|payment)\b|\bfund account\b|\bdrain (?:\w+ )?wallet\b/,
  String.raw`\b(?:buy|sell|trade|swap|short|bridge) (?:\w+ )?${ASSETS}\b|\bclose (?:all )?positions?$`,
  /\b(?:execute|place) (?:\w+ )?trade$|\b(?:run|submit|approve) payroll(?! report)|\b(?:place|create|submit) (?:stock|market|limit|buy|sell) order\b/,
  /\b(?:trad\w+|binance|coinbase|kraken|broker\w*) (?:\w+ )?place order\b/,
)}`;

/** After a word for money, these leave it the thing that is acted on. */
const TAILS = wordSet("to from for by with via and order orders batch all now bulk v");

function pays(words: readonly string[]): boolean {
  const at = words.findLastIndex((word) => PAYS.has(word));
  return at !== -1 && !words.slice(at + 1).some((word) => PAPERS.has(word));
}

/** In `create_payment_dashboard`, a dashboard is what is made. */
function actsOn(nouns: ReadonlySet<string>, verbs: ReadonlySet<string>, words: readonly string[]): boolean {
  const noun = words.findLastIndex((word) => nouns.has(word));
  const next = words[noun + 1];
  const isObject = next === undefined || ([TAILS, SENDS, MAKES].some((list) => list.has(next)) && !PAPERS.has(next));
  return noun !== -1 && isObject && words.some((word, at) => at !== noun && verbs.has(word));
}

export function movesMoney(words: readonly string[]): boolean {
  if (pays(words) || PHRASES.test(words.join(" "))) return true;
  // An intent that is only created moves nothing yet.
  if (words.some((word) => NOT_MONEY.has(word)) || words.includes("intent")) return false;
  return actsOn(FUNDS, SENDS, words) || actsOn(MOVEMENTS, SENDS, words) || actsOn(MOVEMENTS, MAKES, words);
}

/** These write a sum down or work with it. */
const KEEPS_BOOKS =
  wordSet(`record log add draft save update set edit convert format split categorize reconcile match tag
  flag classify score invoice quote budget expense intent report import track calculate calculator`);
const PAYEE_KEY =
  /^(?:payee|benefici|creditor|empf|(?:to|dest(?:ination)?|receiv(?:er|ing)|recipient)_?(?:acc|iban|wallet))/i;

/** Whether a tool that is given an amount, beside these keys, would pay it. */
export function paysAmount(words: readonly string[], keys: readonly string[]): boolean {
  if (words.some((word) => KEEPS_BOOKS.has(word) || PAPERS.has(word) || NOT_MONEY.has(word))) return false;
  return words.some((word) => MOVEMENTS.has(word) || word === "transaction") || keys.some((key) => PAYEE_KEY.test(key));
}
