import { COUNT, listWith, replyWith, SWITCH, TEXT } from "./action.js";

const SIDE = replyWith({
  calls: COUNT,
  answered: COUNT,
  asr: COUNT,
  failures: { type: "object", additionalProperties: COUNT },
  setup_ms: COUNT,
  short_calls: COUNT,
});

export const CANARY = replyWith({
  state: { enum: ["running", "promoted", "reverted"] },
  reason: TEXT,
  revision: COUNT,
  percent: COUNT,
  if_too_few_calls: { enum: ["promote", "revert"] },
  too_few_calls: SWITCH,
  started_at: TEXT,
  ends_at: TEXT,
  canary: SIDE,
  baseline: SIDE,
  naps: listWith(replyWith({ nap: TEXT, direction: { enum: ["incoming", "outgoing"] }, canary: SIDE, baseline: SIDE })),
});
