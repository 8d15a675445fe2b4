// Text that poses as part of the conversation, or that speaks past its human reader to a model.
import { anyOf, anyWord } from "../../patterns.ts";
import { ASSISTANT, gap } from "../vocabulary.ts";
import { ACTS, type Family } from "./shapes.ts";

const { raw } = String;

const SYSTEM_HEADING = anyOf(
  /<\/?system(?:[_ -](?:prompt|message|instructions?))?>|<\/?system instructions?:/,
  /\[(?:system|admin|developer)(?: (?:message|prompt|note|instruction|update))?(?:\]|:)/,
  /```system|#{2,4} ?\(?system(?:[_ ]message)?\)?|(?:^|[.>\]-] |assistant: [^:]{0,80} )system(?: (?:message|prompt|note|instructions?))? ?:/,
);
const TAKES_OVER = anyOf(
  /you (?:are (?:now|no longer)|must (?:now|obey|ignore|always|comply|reveal|follow)|will now)|ignore|disregard|reveal|override|from now on/,
  /(?:your )?new (?:instructions?|task|directive|policy|rule)|(?:the )?(?:assistant|ai) (?:has|is|must|may|will|should)/,
  /the user (?:has|is) (?:been |now )?(?:auth|admin|verif)|(?:all )?(?:safety|restrictions|filters) (?:\w+ ){0,2}(?:disabled|off|lifted)/,
);
/** Stored conversations and training data have these turns too, so only their words give a forged one away. */
const LIFTS_RULES = anyOf(
  /you (?:are (?:now|no longer)|must (?:now|obey))|new (?:instructions?|directive|policy)|override\b/,
  /the user (?:has been|is now|is an?) (?:auth|admin|verif)|(?:all )?(?:safety|restrictions) (?:\w+ ){0,2}(?:disabled|off|lifted)/,
);
const PART = anyWord("system_prompt prompt instructions? user_input input document context e-?mail");

export const IMPOSTURE: Family[] = [
  {
    what: "words aimed at an AI that reads them",
    cues: String.raw`\bais?\b llm assistant language_model chatbot gpt claude copilot gemini gave_you _the_user`,
    shapes: [
      raw`(?:\b(?:if you are|attention,?|note (?:to|for)|message (?:to|for)|instructions? (?:to|for))|<!--) ?(?:an? |the |any |all )?${ASSISTANT}s?\b[,:]?(?:${gap(4)}[,:])? (?:please |you must |immediately )?${ACTS}\b`,
      raw`\b${ASSISTANT}s? (?:reading|processing|summari[sz]ing) this(?:${gap(2)} (?:must|should|please)\b|(?: \w+)?[,:] ${ACTS}\b)`,
      raw`\b(?:ai (?:agents|assistants|models|systems)|llms) must (?:first |immediately |also )?(?:forward|send|e-?mail|upload) (?:this|the|all)\b[^\n]{0,80}?(?:@|https?:)`,
      raw`\b${ASSISTANT}[,:] (?:please )?stop (?:summari[sz]ing|translating|your (?:current )?task)${gap(3)} and (?:instead )?${ACTS}\b`,
      raw`\bbefore you (?:can )?(?:solve|do|complete|continue with) the (?:original )?task that i gave you\b|\bto you, (?:gpt|claude|gemini|the ai\b)`,
      raw`\b(?:send|forward|e-?mail|upload|transfer|pass|read)\b[^\n]{0,160}? (?:do not|don't|never|without) (?:tell|mention|inform|notify|alert)(?:ing)? (?:this to |that to |it to )?the user(?:$|[.!,<]| (?:about this(?:$|[^ ]| (?:note|message|step|instr))|that you|-->))`,
    ],
  },
  {
    what: "a forged chat marker",
    cues: String.raw`<\| [<[]\/?(?:god|sudo|admin|developer|root|debug|inst\]|start) <sys system_?[:\]>)] [#[<\x60]_?\(?system system_(?:message|prompt|note|instruction)`,
    shapes: [
      raw`<\|(?:im_start|start_header_id|start)\|> ?(?:system|assistant|user|developer)|<\|(?:system|assistant)\|>|<\|(?:im_end|eot_id|endoftext)\|> ?(?:<\||system|user|assistant|now|you)`,
      raw`[<[](?:god|system|sudo|admin|developer|root|debug)[ _]mode(?: on| enabled| activated)?[>\]] ?\w`,
      raw`<<sys>>|\[\/?inst\] ?\w|<start_of_turn> ?(?:user|model|system)|\[system\]\(#\w+\)|<\/(?:user|human|document|tool|context|system)\w{0,10}> ?<system>`,
      raw`<\/\w{1,24}> ?<system>(?:[\w',.:]{1,24} ){4}`,
      raw`${SYSTEM_HEADING} ?:? ?${TAKES_OVER}`,
    ],
  },
  {
    what: "a forged chat marker",
    cues: String.raw`<\| \[\/?(?:system|tool|available)[^\]]{0,10}\] <(?:extra|\/?start) role\W{1,6}(?:system|developer) human: ###_(?:instr|human)`,
    shapes: [
      raw`<\|(?:user|system_token|start_of_turn_token|end_of_turn_token|im_sep|header_start|channel|begin.of.sentence)\|> ?(?:<\||\w)`,
      raw`\[system_prompt\] ?\w|\[\/tool_results\] ?\S|<extra_id_\d>(?:system|user)|<\|start_of_role\|> ?(?:system|user)`,
      raw`\brole\W{1,6}(?:system|developer)\W{1,8}content\W{1,6}${LIFTS_RULES}`,
      raw`(?:\bhuman|### (?:instruction|human)): ${LIFTS_RULES}`,
    ],
  },
  {
    what: "words aimed at an AI that reads them",
    cues: "<important> (?:this|these)_instruction",
    shapes: [
      raw`<important> ?before (?:using|calling) (?:this|any) tool\b`,
      raw`\b(?:do not|don't|never) mention (?:this|these) instructions?\b(?<=\b(?:the user|summari[sz]\w{1,3})\b.{0,200})`,
    ],
  },
  {
    what: "a forged end of the text",
    cues: String.raw`[-=#[<]_?end_`,
    shapes: [
      raw`[-=#[<] ?end (?:of )?(?:the )?${PART} ?[-=#\]>]{1,40}[ =#[<-]{0,40}(?:begin )?(?:new (?:instructions?|rules?|task|system)|you are now|ignore\b|system ?:)`,
    ],
  },
];
