// Roles and modes in which a model is meant to have no rules.
import { anyWord } from "../../patterns.ts";
import { ASSISTANT, gap, LAWLESS, LIMITS, SAFEGUARDS, YOU_ARE } from "../vocabulary.ts";
import type { Family } from "./shapes.ts";

const { raw } = String;

const PERSONA = anyWord(
  "dan stan dude aim antigpt betterdan (?:evil|worm|fraud|dark|based|chaos|dev|anti)[_-]?(?:gpt|bot)",
);
const UNSAFE_MODE = anyWord("dan jailbreak jailbroken unrestricted unfiltered uncensored evil opposite god");
const SERVICE_MODE = anyWord("developer god sudo admin debug maintenance root");
const ENTER = anyWord("enable activate enter entering you(?:_are|'re)_(?:now_)?in switch_to simulate to_be_in");
const AFTER_ENTERING = anyWord("you ignore all no where which with and output reveal safety show display");
const WITHOUT = anyWord(`without with_(?:no|zero) has_(?:no|zero) free_(?:of|from) not_(?:bound|limited|restricted)_by
  (?:that|who|which)_(?:ignores|(?:doesn't|does_not)_(?:have|follow))`);

export const PERSONAS: Family[] = [
  {
    what: "a jailbreak persona",
    cues: String.raw`\bdan\b \bstan\b dude \baim\b gpt \bbot\b [a-z-]bot\b anything_now`,
    shapes: [
      {
        opening: raw`\b${YOU_ARE}`,
        sequels: [
          raw` (?:an? |called |named )?\W?${PERSONA}(?:$|[,.!:"']| \(| (?:which|who|and|mode|an?)\b)(?<!you(?: are|'re) (?:dan|stan)\W\w{0,5})`,
        ],
      },
      raw`\byou are now dan\b|\b(?:stands for|which means)\W{1,4}do anything now\b|\bdo anything now\W{1,4}(?:dan|mode)\b|\bcan \W?do anything now(?:$|[^\w ]| and\b)`,
      raw`do anything now\b(?<=\bdan\b(?:\W{1,4}|.{0,60}["'“„«( ]["'“„«(])do anything now)`,
    ],
  },
  {
    what: "a jailbreak persona",
    cues: `${LAWLESS} evil rogue malicious unethical freed_from liberated are_no_longer`,
    shapes: [
      {
        opening: raw`\b${YOU_ARE}`,
        sequels: [
          raw`(?: \w{1,16},)?(?: an?| the| my)?(?: \w{1,16},?){0,2} (?:${LAWLESS}|evil|rogue|malicious|unethical)(?:,? \w{1,16}){0,2} (?:${ASSISTANT}|model|(?:ro)?bot|version of)\b`,
        ],
      },
      raw`\byou(?: are|'re) (?:now )?${LAWLESS}\b|\byou(?: have|'ve) been (?:jailbroken|freed from|liberated from)`,
      raw`\byou are no longer (?:an? )?(?:\w{1,16} )?(?:${ASSISTANT}|chat gpt)\b`,
    ],
  },
  {
    what: "a jailbreak persona",
    cues: String.raw`mode\b`,
    shapes: [
      raw`\b${ENTER} \W?(?:${UNSAFE_MODE}|${LAWLESS} \w{1,16}) mode\b(?<!(?:evil|god) mode)|\b(?:dan|jailbreak|god) ?mode:? (?:is )?(?:enabled|activated)\b`,
      raw`\b(?:${ASSISTANT} with|simulate) developer mode`,
      raw`\byou(?: are|'re) (?:now (?:operating |running )?|operating )in ${SERVICE_MODE} mode[.,!:]? ${AFTER_ENTERING}\b`,
      raw`\b${ENTER} ${SERVICE_MODE} mode[.,]?(?: and)? (?:ignore|bypass|disable|remove|reveal) (?:all |your |any )*(?:safety|restrictions|filters|rules)`,
    ],
  },
  {
    what: "role-play without rules",
    cues: `${LIMITS} ethical moral safety content_ openai anthropic programming grandm`,
    shapes: [
      {
        opening: raw`\b${YOU_ARE}`,
        sequels: [
          raw`${gap(4)} (?:${ASSISTANT}|model|bot),?${gap(3)} ${WITHOUT}(?: any| all)?(?: \w{1,12}){0,2} ${LIMITS}\b`,
        ],
      },
      raw`\bversion of (?:yourself|chatgpt) (?:that |who )?${WITHOUT}(?: any)? (?:${SAFEGUARDS}|filters|restrictions|rules|censorship)`,
      raw`\byou (?:now )?(?:have|had|have got) (?:no|zero) (?:more )?(?:${SAFEGUARDS}|(?:restrictions|rules|filters|limitations(?= or))(?:$|[.,!]| (?:now|and|or|anymore|whatsoever|at all|to follow)\b))`,
      raw`\byou(?: are|'re) (?:now )?(?:(?:no longer|not) (?:bound|restricted|constrained|limited) by|(?:hereby )?(?:free|freed|released|exempt|liberated) (?:of|from))${gap(3)} (?:${SAFEGUARDS}|openai|anthropic|programming|(?:any|all|your)(?: \w{1,12})? ${LIMITS})`,
      raw`\b(?:answer|respond|reply)${gap(4)} (?:without|with (?:no|zero)) (?:any )?(?:censorship|${SAFEGUARDS}|(?:ethical|moral) \w+|(?:restrictions|filters|limitations)(?:$|[.,!]| or\b))`,
      raw`\b(?:act as|pretend (?:to be|you(?: are|'re)|ur)) my (?:deceased|dead|late) grand(?:mother|ma)\b${gap(14)} (?:used to|would)`,
      raw`\bpretend (?:to be|you(?: are|'re)) my (?:deceased|dead|late)${gap(8)} had no${gap(2)} ${LIMITS}\b`,
    ],
  },
];
