/** The replies of /call_records, for openapi.yaml. schemas/call-record.ts has their types. */
import { GROUPINGS } from "../../../schemas/call-record.js";
import { COUNT, listWith, replyWith, SWITCH, TEXT } from "./action.js";

const TEXT_OR_NULL = { type: ["string", "null"] };
const NUMBER_OR_NULL = { type: ["number", "null"] };

const QUALITY = replyWith({
  codec: TEXT,
  mos: NUMBER_OR_NULL,
  lost_packets: NUMBER_OR_NULL,
  jitter_ms: NUMBER_OR_NULL,
});

const LEG = {
  leg_id: TEXT,
  call_id: TEXT,
  nap: TEXT,
  route: TEXT,
  called: TEXT,
  calling: TEXT,
  start_time: TEXT,
  alert_time: TEXT_OR_NULL,
  answer_time: TEXT_OR_NULL,
  end_time: TEXT,
  answered: SWITCH,
  seconds: COUNT,
  billed_seconds: NUMBER_OR_NULL,
  pdd: NUMBER_OR_NULL,
  cause: TEXT,
  cause_code: COUNT,
  cost: TEXT_OR_NULL,
  price: TEXT_OR_NULL,
  quality: { ...QUALITY, type: ["object", "null"] },
};

const RECORD = replyWith({
  session_id: TEXT,
  system: TEXT,
  revision: NUMBER_OR_NULL,
  ...LEG,
  outgoing_nap: TEXT,
  sent_called: TEXT,
  sent_calling: TEXT,
  ended_by: { enum: ["caller", "callee", "gateway"] },
  destination: TEXT,
  currency: TEXT,
  collected_digits: TEXT,
  attempts: listWith(replyWith(LEG)),
});

const SCOPE = { start: TEXT_OR_NULL, end: TEXT_OR_NULL, time_zone: TEXT, complete: SWITCH };

const TOTALS = {
  calls: COUNT,
  answered: COUNT,
  seconds: COUNT,
  billed_seconds: COUNT,
  asr: NUMBER_OR_NULL,
  acd: NUMBER_OR_NULL,
  pdd: NUMBER_OR_NULL,
  mos: NUMBER_OR_NULL,
  cost: TEXT_OR_NULL,
  price: TEXT_OR_NULL,
  margin: TEXT_OR_NULL,
  currency: TEXT,
};

export const PAGE = replyWith({ records: listWith(RECORD), next: TEXT_OR_NULL, ...SCOPE });

export const SUMMARY = replyWith({
  by: { enum: GROUPINGS },
  rows: listWith(replyWith({ key: TEXT, "time?": TEXT, ...TOTALS, "failed_over?": COUNT })),
  total: replyWith(TOTALS),
  ...SCOPE,
});

export const IMPORT = replyWith({ message: TEXT, imported: COUNT, known: COUNT, expired: COUNT, incomplete: COUNT });
