/** The replies about legs, mixers and events, for openapi.yaml. src/live/types.ts has them as types. */
import { COUNT, FAULTS, listWith, replyWith, SWITCH, TEXT } from "./action.js";

const JOIN = replyWith({
  "leg?": TEXT,
  "mixer?": TEXT,
  direction: { enum: ["both", "send", "receive"] },
  hang_up_together: SWITCH,
});

const COMMON = {
  id: TEXT,
  system: TEXT,
  application: TEXT,
  session_id: TEXT,
  joins: listWith(JOIN),
  "playing?": replyWith({ prompts: TEXT, label: TEXT }),
  "recording?": replyWith({ name: TEXT, label: TEXT }),
};

const MIXER = replyWith({ ...COMMON, delete_when_empty: SWITCH });

const LEG = replyWith({
  ...COMMON,
  state: { enum: ["setup", "ringing", "answered", "ended"], description: "Only the event leg_ended has ended." },
  direction: { enum: ["incoming", "outgoing"] },
  nap: TEXT,
  route: TEXT,
  called: TEXT,
  calling: TEXT,
  started_at: TEXT,
  "answered_at?": TEXT,
  "watched?": SWITCH,
  "collecting?": replyWith({ label: TEXT }),
});

export const VIEWS = { legs: LEG, mixers: MIXER };

const DONE = { message: TEXT, "warnings?": FAULTS };
export const CREATED = replyWith({ ...DONE, id: TEXT, system: TEXT, session_id: TEXT });
export const RECORDING = replyWith({ ...DONE, name: TEXT });

export const listingOf = (kind: keyof typeof VIEWS) =>
  replyWith({ [kind]: listWith(VIEWS[kind]), total: COUNT, "warnings?": FAULTS });

const TYPES = `snapshot leg_started leg_ringing leg_answered leg_ended digit collect_ended play_ended record_ended joined
  unjoined mixer_created mixer_deleted watch_started watch_ended`;

const EVENT = replyWith({
  type: { enum: TYPES.split(/\s+/) },
  system: TEXT,
  time: TEXT,
  "leg?": TEXT,
  "mixer?": TEXT,
  "legs?": listWith(LEG),
  "mixers?": listWith(MIXER),
  "details?": LEG,
  "cause?": TEXT,
  "by?": { enum: ["remote", "local", "system"] },
  "digit?": TEXT,
  "digits?": TEXT,
  "reason?": TEXT,
  "label?": TEXT,
  "name?": TEXT,
  "join?": JOIN,
});

export const EVENTS = replyWith({ events: listWith(replyWith({ id: TEXT, event: EVENT })) });
