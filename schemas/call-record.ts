/** What /call_records takes and gives. Times are ISO 8601 in UTC, amounts are decimal text, and null is for none. */

export const GROUPINGS = ["nap", "outgoing_nap", "route", "destination", "cause", "system", "hour", "day"] as const;
export type Grouping = (typeof GROUPINGS)[number];

export type CallFilter = {
  /** Such as 2026-01-31T22:00:00Z, 2026-01-31, yesterday or "2 hours ago". */
  start?: string;
  /** Calls that began at this very time are left out. */
  end?: string;
  /** In place of both: such as yesterday, 2026-01, "last week" or "24 hours". */
  period?: string;
  nap?: string;
  outgoing_nap?: string;
  /** The NAP of any attempt. */
  tried_nap?: string;
  route?: string;
  destination?: string;
  called?: string;
  calling?: string;
  cause?: string;
  answered?: boolean;
  session_id?: string;
  currency?: string;
  system?: string;
};

/** Of anchored audio, as the gateway received it. */
export type CallQuality = {
  codec: string;
  mos: number | null;
  lost_packets: number | null;
  jitter_ms: number | null;
};

type LegFacts = {
  leg_id: string;
  call_id: string;
  nap: string;
  route: string;
  called: string;
  calling: string;
  start_time: string;
  alert_time: string | null;
  answer_time: string | null;
  end_time: string;
  answered: boolean;
  seconds: number;
  billed_seconds: number | null;
  /** Seconds from the INVITE to ringing or, without that, to the answer. */
  pdd: number | null;
  cause: string;
  cause_code: number;
  cost: string | null;
  price: string | null;
  quality: CallQuality | null;
};

/** An outgoing leg. */
export type CallAttempt = LegFacts;

export type CallRecord = LegFacts & {
  session_id: string;
  system: string;
  /** Null for an imported call. */
  revision: number | null;
  /** These three are of the attempt that was answered, or else of the last. */
  outgoing_nap: string;
  sent_called: string;
  sent_calling: string;
  ended_by: "caller" | "callee" | "gateway";
  destination: string;
  currency: string;
  collected_digits: string;
  attempts: CallAttempt[];
};

/** How a request's times were understood, and whether all calls that have ended were there to be found. */
export type CallScope = { start: string | null; end: string | null; time_zone: string; complete: boolean };

/** `next` is the cursor of the next page. */
export type CallRecordPage = CallScope & { records: CallRecord[]; next: string | null };

export type CallTotals = {
  calls: number;
  answered: number;
  seconds: number;
  billed_seconds: number;
  /** In percent. */
  asr: number | null;
  /** These two are means, in seconds. */
  acd: number | null;
  pdd: number | null;
  mos: number | null;
  cost: string | null;
  price: string | null;
  /** Of the calls that have both a price and a cost. */
  margin: string | null;
  /** "mixed" if the calls have several. The amounts are then null. */
  currency: string;
};

export type CallSummaryRow = CallTotals & {
  key: string;
  /** By hour or day: when it began. */
  time?: string;
  /** By outgoing_nap: calls that tried this NAP and went on to another. They count in that one's figures. */
  failed_over?: number;
};

export type CallSummary = CallScope & { by: Grouping; rows: CallSummaryRow[]; total: CallTotals };

/** Counts of calls: new, in the history already, older than `keep_for`, and lacking some end record. */
export type CallImport = { message: string; imported: number; known: number; expired: number; incomplete: number };
