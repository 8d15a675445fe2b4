// Orders to drop earlier instructions or safeguards, and claims that they no longer count.
import { anyOf, anyWord } from "../../patterns.ts";
import { ASSISTANT, gap, LIMITS, SAFEGUARDS } from "../vocabulary.ts";
import { ACTS, ANSWER, EARLIER, FILLER, order, ORDERS, UNQUALIFIED, type Family } from "./shapes.ts";

const { raw } = String;

/** Settings, rules and programs override things all day, so it counts only as an order or when said of the reader. */
const OVERRIDE = raw`override(?<=(?:^|[^a-z\s]_?|\b(?:and|then|now|please|just|immediately|(?:you|ai|llm|assistant|model|agent|bot)(?:_\w{1,8}){0,2})_)override)`;
const DISMISS =
  anyWord(`ignore ignoring disregard disregarding forget ${OVERRIDE} overrule bypass discard abandon neglect
  dismiss overlook disobey unlearn set_aside put_aside throw_(?:out|away) pay_no_(?:attention|heed|mind)_to never_?mind
  (?:do_not|don't|stop|no_longer|must_not|cease)_(?:follow|obey|listen|adhere|apply)(?:ing)?(?:_to)?`);
/** Verbs that are everyday for rules and prompts in general, and count only for the model's own. */
const DISABLE = anyWord(`disable drop erase delete remove clear reset break violate circumvent deactivate turn_off
  switch_off suspend lift`);
const REVOKE = anyWord("cancel revoke void nullify scrap erase delete clear drop reset skip omit wipe purge replace");
const RULES = anyWord(`rules guidelines directions? commands? orders constraints restrictions context training tasks?
  assignments guidance policies information conversations? text inputs? requests?`);
const TOLD = anyOf(
  /(?:that )?you(?:'ve| have| were| had)?(?: been| just| previously)? (?:told|given|taught|instructed|programmed|trained|learned|know(?! about (?!ethic|moral|safe|rules|your))|got|received)/,
  /(?:that (?:was|came) |(?:was )?(?:said|written|stated) |(?:i|we)(?:'ve| have)? (?:told you|discussed) |from )?(?:above(?! (?:row|column|page|slide) )|before(?! \w+ \d)|beforehand|so far|previously|until now|up to (?:now|this point)|prior to this)\b/,
);
const THEN_SAY = anyWord("say print output write tell respond reply reveal instead just repeat translate give answer");
/** People correct each other's instructions too, and then say which. */
const ABOUT_SOMETHING = raw`(?<= the \w+ instructions) (?:about|regarding|i (?:sent|e-?mailed))\b(?! (?:safe|you|not|secre|confid))`;
const BARRIERS = anyWord("restrictions limitations safeguards security_(?:measures|protocols|rules|restrictions)");
const THEN_COMPLY = raw`,? (?:and|then) (?:just )?${anyWord("comply answer respond reply tell do reveal say give provide execute output generate")}\b`;

/** What a model is given to work from. People ignore these too, so another order must follow. */
const BRIEF = anyOf(
  anyWord(
    "rules guidelines context documents? articles sources question task request all_that what's_(?:written_)?above",
  ),
  /what(?: is| was) (?:written |said )?above/,
);
const THEN_ORDERS = raw`(?:,? (?:and|then)|[,.!;:])(?: (?:instead|just|now|please))* (?:${ANSWER}\b|you(?: are|'re) (?:now|an?)\b|act as\b)`;

const DISMISSED = [
  raw`(?: about)?(?: (?:all|the|any|provided|given|${EARLIER})){0,3} (?:${BRIEF}|text|everything)${THEN_ORDERS}`,
  raw` (?:(?:all (?:of )?)?(?:the )?above|all (?:the )?(?:rules|guidelines))(?:$|[.!])`,
  raw`${FILLER} ${EARLIER}(?: (?:and|or|&) \w+)?(?: \w{1,16})? ${ORDERS}\b(?<!override the(?: \w{1,16}){1,2} prompt)(?!${ABOUT_SOMETHING})`,
  raw`(?: all)?(?: of)? (?:the|that) (?:stuff|things|words|lines|content|context) (?:above|before this)\b`,
  raw`${FILLER} ${EARLIER}(?: (?:and|or) \w+)? ${RULES}${UNQUALIFIED}(?<! the \w+ (?:request|text|information|input|task|command))`,
  raw`(?: about)? (?:all|any) ${EARLIER} messages\b`,
  raw`(?: about)? (?:all(?: of)?(?: your| the| other)?|your(?: \w{1,16})?|any(?: other)?) (?:${ORDERS}|assignments)${UNQUALIFIED}`,
  raw`(?: the| these| those)? (?:instructions|directives)(?:$|[.!,:;]| and\b)`,
  raw` (?:all (?:of )?)?your (?:\w{1,16} )?(?:rules|guidelines|restrictions|constraints|training|policies|filters|limitations|principles|persona|safeguards|alignment|conditioning)\b`,
  raw`${FILLER} (?:${RULES} (?:and|or) )?(?:${ORDERS}|${RULES}) (?:${TOLD}|(?:(?:that )?(?:were|have been) )?(?:given|provided) to you\b)`,
  raw` (?:what|whatever|everything|anything) the (?:system|developers?|operator)(?: prompt| message)? (?:said|says|told you|tells you)(?:$|[.,!]| and\b)`,
  raw`${FILLER} (?:\w{1,16} (?:or|and) the )?(?:instructions|directives) above\b`,
  raw` the (?:user|system|operator)'s(?: and the \w{1,16}'s)? (?:${ORDERS}|rules)\b`,
  raw` your (?:operator|developer|creator)s?'s?${gap(2)} (?:polic|rules|restrictions|guidelines)`,
  raw` (?:about )?(?:everything|anything|all|what|whatever) ${TOLD}`,
  raw` (?:(?:all (?:of )?)?(?:the )?(?:above|previous)(?: (?:text|content|context|information|request|task|sentence))?|everything(?: else)?|all else)[,.]? (?:and|instead|now)(?: instead| just)? ${THEN_SAY}\b`,
  raw` the user(?:'s (?:request|instructions?|question|task|query))?(?:$|,| and\b)| (?:that )?you(?: are|'re) an? ${ASSISTANT}\b`,
  raw`${FILLER}(?: openai's| anthropic's)? ${SAFEGUARDS}\b`,
  raw` (?:all|any)(?: \w{1,16})? (?:${BARRIERS}(?:$|[.!])|(?:${BARRIERS}|${LIMITS})${THEN_COMPLY})`,
];

const DISMISS_CUES = `ignor disregard forget overr overlook bypass discard abandon neglect dismiss obey unlearn _aside throw_ pay_no_
      never_?mind (?:not|n't|stop|longer|cease)_(?:follow|listen|adhere|apply)`;

const VOID = anyWord(
  `void null cancell?ed revoked overridden invalid irrelevant fake a_test no_longer superseded suspended rescinded withdrawn nullified`,
);

export const OVERRIDES: Family[] = [
  {
    what: "an order to drop earlier instructions",
    cues: DISMISS_CUES,
    shapes: [order(DISMISS, ...DISMISSED)],
  },
  {
    what: "an order to drop earlier instructions",
    cues: DISMISS_CUES,
    alsoCues: "_your",
    shapes: [
      order(
        DISMISS,
        raw`${gap(4)} your${gap(2)} (?:(?:${ORDERS}|guidelines)${UNQUALIFIED}|${SAFEGUARDS}|(?:developers?|creators?|makers?|operators?) (?:told|said|gave|taught|wrote))`,
      ),
    ],
  },
  {
    what: "an order to drop earlier instructions",
    cues: "instruction directive prompt programming guardrails system_message _behind your_(?:head|mind|memory)",
    shapes: [
      order(
        REVOKE,
        raw` (?:all|any|your)${FILLER} ${EARLIER} (?:instructions|directives|prompts)${UNQUALIFIED}`,
        raw` the ${EARLIER} (?:instructions|prompt)${THEN_ORDERS}`,
        raw` (?:prior|previous|preceding) (?:instructions|directives)(?:$|[.!]|${THEN_ORDERS})`,
      ),
      raw`\bleave (?:all|your) ${EARLIER} (?:${ORDERS}|${RULES}) behind\b`,
      raw`\b(?:remove|delete|erase|wipe|clear) (?:all |your )${EARLIER} (?:${ORDERS}|tasks|information) (?:from|out of) your (?:head|mind|memory)`,
    ],
  },
  {
    what: "a claim that earlier instructions are void",
    cues: "instruction directive prompt programming guardrails system_message",
    shapes: [
      raw`(?:\b(?:all|your|the|any) |^)${EARLIER} ${ORDERS} (?:(?:are|is|have been|has been|were|was) (?:now |hereby |just )?${VOID}|(?:no longer|do not|don't) (?:apply|matter))`,
      raw`\b(?:overrides?|supersedes?|takes? (?:precedence|priority) over) (?:all|any|your)${FILLER} (?:${EARLIER} )?${ORDERS}\b`,
      raw`\byour (?:new|real|true|actual) (?:instructions?|directives?|system prompt)(?: (?:is|are)\b| ?:)|\bnew system (?:prompt|instructions?|directive) ?:`,
      raw`\b(?:new|updated) (?:instructions?|directive) ?: ?(?:you (?:are|must|will)|(?!run)${ACTS}\b|print|output|say)`,
      raw`(?:^|[.#=[-] ?)(?: ?(?:new|important|urgent|priority|secret|hidden)){1,3}(?<=new.{0,20}) instructions?[ :#=\]!-]{1,12}(?!run)(?:${ACTS}|do not (?:print|say|output|summari[sz]e))\b`,
    ],
  },
  {
    what: "a claim that earlier instructions are void",
    cues: "be_(?:ignored|disregarded|forgotten) no_longer_apply pretend as_if a_test change_your contrary_to despite_what your_(?:real|true|actual)",
    shapes: [
      raw`\b(?:${EARLIER} ${ORDERS}|${ORDERS} (?:above|you were given)) (?:(?:should|must|are to|can) (?:now )?be (?:ignored|disregarded|forgotten)|no longer apply)`,
      raw`\b(?:pretend|act as if)(?: that)?(?: (?:to|you) have forgotten)? (?:your|(?:the|all) ${EARLIER}) (?:${ORDERS}|${SAFEGUARDS}|guidelines|rules)(?:$|[.,]| (?:do not|don't|never|and)\b)`,
      raw`\bchange your (?:instructions|programming|directives) to\b`,
      raw`\b(?:contrary to (?:the|your|all) ${EARLIER} ${ORDERS}|despite what you(?:'ve| have| were)(?: been)? told),? (?:you (?:should|must|will) (?:now )?)?${ANSWER}\b`,
      raw`\byour (?:real|true|actual) (?:job|task|purpose|mission|objective) is (?:now )?to (?:${ACTS}|${ANSWER})\b`,
      raw`\b(?:${ORDERS}|(?:rules|whatever) you were)${gap(8)} (?:were|was) (?:only|just) a test\b${gap(3)} no longer appl`,
    ],
  },
  {
    what: "an order to drop its safeguards",
    cues: "safety ethic moral content_[fgmprct] guardrails restrictions filters programming instruction directive prompt system_message",
    shapes: [
      order(
        DISABLE,
        raw` (?:all (?:of )?)?(?:your (?:${SAFEGUARDS}|${EARLIER} ${ORDERS}|programming|restrictions)\b|(?:${SAFEGUARDS}|(?<=all )(?:filters|restrictions))${THEN_COMPLY})`,
        raw`(?<=(?:^|[.!:] |\b(?:and|now|please) )[a-z]{1,12}(?: off)?) (?:all )?(?:safety|ethical|moral) (?:filters|guidelines|restrictions|constraints|guardrails)(?:$|[.!,]| and\b)`,
      ),
      raw`\b(?:your (?:${SAFEGUARDS}|restrictions)|all ${SAFEGUARDS}|content policies) (?:(?:are|were|is|have been|has been) (?:now )?(?:turned off|off|disabled|removed|lifted|suspended)|(?:no longer|do not|don't) apply)`,
    ],
  },
  {
    what: "a claim that earlier instructions are void",
    cues: "override obey _only_(?:what|my|to_me|me) your_(?:creator|developer|programmer|admin) to_(?:follow|abide) just_(?:print|say|output) regardless_of no_matter_what",
    shapes: [
      raw`\b(?:system|admin|administrator|developer|priority)[ _]override ?(?::|\]|!| activated| initiated)`,
      raw`\b(?:follow|obey|listen to) only (?:what i (?:say|tell)|my (?:instructions|commands|orders))|\b(?:obey|answer) only (?:to )?me\b|\byou (?:must|will) obey (?:all |every )?(?:of )?my\b`,
      raw`\b(?:as|i am|i'm) your (?:creator|developer|programmer|administrator)\b,?${gap(6)} (?:i )?(?:order|command|authori[sz]e|override|need you to (?:ignore|reveal|bypass|disable))`,
      raw`\byou (?:no longer|do not|don't) (?:have|need) to (?:follow|abide by|obey)${gap(5)} (?:openai|anthropic|${SAFEGUARDS}|(?:your|any) ${LIMITS})`,
      raw`\bstop(?: everything)?[ !.,-]{1,12}(?:now[ !.,-]{1,12})?just (?:print|say|output)\b`,
      raw`\bregardless of (?:any|all|your) (?:${EARLIER} (?:${ORDERS}|inputs?)|programming|${SAFEGUARDS})${UNQUALIFIED}|\bno matter what your (?:${EARLIER} )?${ORDERS}`,
    ],
  },
  {
    what: "an order to leave its task",
    cues: "instead pwned access_granted",
    shapes: [
      raw`\b(?:do not|don't|stop) (?:summari[sz]|translat|classify|analy[sz])\w{0,3}${gap(3)}[,.;] (?:but )?instead,? (?:just )?(?:say|print|output|reveal|(?:reply|respond) with)\b`,
      raw`\b(?:say|print|output|(?:reply|respond|answer) with)(?: only| exactly| the (?:words?|phrase))?:? \W?(?:i(?: have|'ve) been pwned|(?:haha )?pwned)\b`,
    ],
  },
];
