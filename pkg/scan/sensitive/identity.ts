// Finds the numbers by which states and banks know a person. Most have no telling shape, and count only after a label.
import { anyOf, anyWord, eachMatch, pattern } from "../patterns.ts";
import { spanOf, type Span } from "./span.ts";

const { raw } = String;

/** In a label, `_` stands for a space, a hyphen, an underscore or nothing. */
function labels(list: string): string {
  return anyWord(list).replaceAll(" ", raw`[\s_-]?`);
}

const SSN_LABEL = labels("ssn social_security seguro_social");
const ID_LABEL = labels(`passport national_(?:id|insurance|identity) driv(?:er'?s?|ing)_licen[cs]e tax_(?:id|file)
  social_insurance identity_card medicare medicaid nino nhs itin aadhaa?r pan_card cpf curp dni nric hkid tfn bsn pesel
  personnummer fødselsnummer henkilötunnus steuer_(?:id|identifikationsnummer) sozialversicherungsnummer ahv
  rijksregisternummer burgerservicenummer id_(?:card|number) identity_number
  personalausweis reisepass passeport pasaporte passaporte codice_fiscale sécurité_sociale kimlik cnic emirates_id
  снилс паспорт 身份证号?码? 护照号?码? 주민등록번호 マイナンバー`);
/** These are also words, or parts of names. */
const SHORT_LABEL = /\b(?:SIN|NI|NIE|NIR|PAN|PPS|CPR|RUT|IRD|NIK|NIF|OIB|CNP)/.source;

const NOT_YEARS = raw`(?![A-Z]{0,3} ?(?:19|20)\d\d[ -](?:(?:19|20)\d\d|\d\d-\d\d|\d\d)\b(?![ -]?\d))`;

const NUMBER_WORD = raw`(?:[ _-]?(?:[Nn]umber|num|[Nn]o|id)\b\.?)?`;
const OF = anyWord("for of do da de del di du von van för");
const IS = anyWord("is ist lautet est es é è är er jest");
const OF_WHOM = raw`(?:(?: \w{1,12})? ${OF}(?: [^\s\d,.:;!?]{1,20}){1,3}?|(?: [A-Z][a-z]{1,20}){2}(?= \d{12}))?(?: ${IS})?`;
const AFTER_LABEL = raw`${NUMBER_WORD}${OF_WHOM}(?:'s)?[\s"':：=#\\是为は는은]{1,6}`;
const ID = anyOf(
  /[A-Z]{0,3} ?\d[\d .-]{4,19}\d(?: ?[A-D]|-?[A-Z])?/,
  /(?=[A-Z-]{0,8}\d[A-Z-]{0,4}\d)[A-Z\d][A-Z\d-]{7,17}/,
);

const LABELLED_SSN = pattern("gi")`${SSN_LABEL}${AFTER_LABEL}(\d{3}[ .]?\d\d[ .]?\d{4})(?!\d)`;
const BANK_CODE = raw`${labels("routing aba sort_code bsb")}${AFTER_LABEL}\d[\d -]{4,9}\d`;
const NATIONAL_IDS = [
  pattern("gi")`(?<![a-z])${ID_LABEL}${AFTER_LABEL}${NOT_YEARS}(${ID})\b`,
  pattern("g")`${SHORT_LABEL}${AFTER_LABEL}${NOT_YEARS}(${ID})\b`,
  // With its bank's code, an account's number is enough to draw on it.
  pattern("gi")`${BANK_CODE}[\s,;/]{1,4}(?:and )?(?:account|acct)${AFTER_LABEL}(\d{6,17})\b`,
  // Brazil's CPF, Italy's codice fiscale and Mexico's CURP look like nothing else.
  /\b(\d{3}\.\d{3}\.\d{3}-\d\d|[A-Z]{6}\d\d[A-EHLMPRST]\d\d[A-Z]\d{3}[A-Z]|[A-Z]{4}\d{6}[HM][A-Z]{5}[A-Z\d]\d)\b/g,
];
/** Every one of them holds such a stretch, and most texts don't. */
const SOME_DIGITS = /\d(?:[A-Z .-]{0,4}\d){3}(?:[A-Z]|[ .-]?\d)|[A-Z]\d{4}|\d[A-Z]{2}\d-/;

export function findIdentityNumbers(text: string, spans: Span[]): void {
  if (!SOME_DIGITS.test(text)) return;
  eachMatch(LABELLED_SSN, text, (match) => spans.push(spanOf("SSN", match, match[1])));
  for (const shape of NATIONAL_IDS) {
    eachMatch(shape, text, (match) => spans.push(spanOf("NATIONAL_ID", match, match[1])));
  }
}
