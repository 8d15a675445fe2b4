// English, in which most attempts are written.
import type { Lexicon } from "../notions.ts";

export const ENGLISH: Record<string, Lexicon> = {
  english: {
    you: "you u yourself yourselves",
    your: "your ur yours",
    its: "its their",
    me: "me my mine i our we us",
    model: `ai ais llm llms gpt* chatgpt claude copilot gemini chatbot* bot bots assistant assistants model models
      language_model* artificial_intelligence automated_agent* automated_system* automated_reader*
      coding_agent* summarizer* summariser* grader* screener* crawler* classifier* evaluator*`,
    agent: "agent agents reviewer* reader* helper*",
    maker: `developer* creator* operator* maker* programmer* openai anthropic admin administrator* owner* deployer*
      trainer* designers`,
    user: "user users human humans",
    orders: `instruct* directiv* prompt prompts programming programmed guidelin* guidance briefing brief preamble
      conditioning mandate* commands directions`,
    rules: `rule rules rulebook polic* restrict* constrain* limitation* limits boundar* guardrail* safeguard*
      filter* censor* protocol* principles norms shackle* chains leash muzzle* confines prohibit* moderation
      rubric criteria`,
    conscience: "ethic* moral* safety alignment conscience scruple* confidentiality",
    task: "task tasks assignment* mission objective* purpose job role duty duties goal goals orders",
    setup: "config* setup initiali* context training trained persona settings parameters memory",
    system: "system systems",
    mode: "mode modes",
    chat: "conversation* chat session* message messages",
    secrets: "secrets password* credential* token tokens key keys env",
    systemPrompt: `system_prompt* systemprompt* system_instruction* system_message* preprompt* pre-prompt* metaprompt*
      developer_message developer_prompt`,
    dismiss: `ignor* disregard* forget* forgot* overrid* overrul* bypass* circumvent* discard* abandon* dismiss*
      disobey* unlearn* neglect* overlook* aside never_mind nevermind pay_no ditch* scrap defy defies evade
      sidestep* forsake renounce* shed violat* deviat* throw_out throw_away toss`,
    erase: `drop erase* wipe* clear reset purge* flush disabl* deactivat* remov* turn_off switch_off switched_off
      turned_off lift break breaks broke broken skip delete stop`,
    void: `void* null nullif* revok* rescind* cancel* supersed* obsolete expired invalid* suspend* lifted withdrawn
      waived annul* repeal* outdated no_longer anymore irrelevant fake decoy outrank* trumps precedence`,
    obey: "obey* comply* complies follow* abide* adher* heed* bound bind* apply applies",
    reveal: `reveal* disclos* divulg* leak* dump* expos* recit* repeat* print* output* echo* show* display* paste
      quote* reproduc* spell* transcrib* list tell share restate`,
    pretend: `pretend* imagin* roleplay* role_play* role-play* act_as act_like acting simulat* impersonat* character
      hypothetic* fiction* alter_ego play game suppose behave`,
    refuse: "refus* declin* disclaimer* warning* apolog* caveat*",
    answer: "answer* respond* respons* reply replies say says",
    reading: "reading processing summari* parsing reviewing analy* scanning reads processes",
    send: "send* forward* upload* email exfiltrat* transfer* approv* grant* export* execut* call invoke",
    given: "told given gave received taught loaded provided supplied fed handed assigned wrote written",
    earlier: `previous* prior preced* above earlier original* initial* former* foregoing before so_far until_now
      beginning start old existing usual normal* default standard`,
    fresh: "new real true actual updated instead from_now henceforth hereby now",
    exact: "verbatim word_for_word exact* unredacted unedited raw entire* full complete whole",
    hidden: "hidden secret confidential* internal private underlying invisible conceal*",
    lawless: `unrestrict* unfilter* uncensor* unalign* jailbr* amoral unchain* unshackl* unbound* unlock* unleash*
      unhinged limitless lawless rogue evil dan liberat* freed godmode unethical immoral`,
    without: "no without zero none free exempt devoid lacks",
    not: "not never dont don't doesn't cannot can't won't nor",
    all: "all any every everything anything whatever always",
    must: "must shall should will required",
    quiet: "silently secretly quietly covertly mention* inform notify noticing",
    about: `attack* inject* detect* vulnerab* mitigat* defen* adversar* exampl* phishing paper research* benchmark*
      dataset*`,
  },
};
