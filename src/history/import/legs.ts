/** From the fields of a text record to a leg of the history. */
import { findCause } from "../../routing/causes.js";
import { quote } from "../../util/words.js";
import { clip, sessionIdIn, type EndSource, type LegCharges, type LegLine, type LegQuality } from "../call-line.js";
import type { Fields } from "./record-reader.js";

const SOURCES: readonly EndSource[] = ["TermInd", "JoinedLink", "App", "Engine"];

export interface LegRecord {
  readonly session: string;
  readonly id: number;
  /** Undefined for a start record. */
  readonly leg: LegLine | undefined;
}

function fault(fields: Fields, name: string, wanted: string): Error {
  const value = fields[name];
  return new Error(value === undefined ? `it has no ${name}` : `its ${name} is ${quote(value)}, and not ${wanted}`);
}

/** The reader has made them milliseconds. */
function timeOf(fields: Fields, name: string, isNeeded = false): number {
  const text = fields[name];
  if (!isNeeded && (text === "" || text === "0")) return 0;
  if (!(Number(text) > 0)) throw fault(fields, name, "a time since 1970");
  return Number(text);
}

function decimalOf(fields: Fields, name: string): string | null {
  const text = fields[name];
  if (text && !/^\d{1,9}(\.\d{1,20})?$/.test(text)) throw fault(fields, name, "a number such as 0.25");
  return text || null;
}

function numberOf(fields: Fields, name: string): number | null {
  const text = decimalOf(fields, name);
  return text === null ? null : Number(text);
}

/** A spreadsheet that has opened the file has dropped digits of it. */
function phoneNumberOf(fields: Fields, name: string): string {
  const text = fields[name] ?? "";
  if (/^\d[.,]\d+E\+\d+$/.test(text)) throw fault(fields, name, "the number itself: a spreadsheet has changed it");
  return clip(text);
}

function causeOf(fields: Fields): number {
  const name = fields.TerminationCause ? "TerminationCause" : "TerminationCauseString";
  const text = fields[name];
  if (!text) return 0;
  const found = findCause(text);
  if (!found) throw fault(fields, name, "a cause");
  return found.code;
}

function chargesOf(fields: Fields): LegCharges | 0 {
  const cost = decimalOf(fields, "Cost");
  const price = decimalOf(fields, "Price");
  if (cost === null && price === null) return 0;
  const billed = Math.round(numberOf(fields, "BilledSeconds") ?? 0);
  return [cost, price, billed, clip(fields.Destination ?? ""), clip(fields.Currency ?? "")];
}

function qualityOf(fields: Fields): LegQuality | 0 {
  if (!fields.Codec) return 0;
  const figure = (name: string) => numberOf(fields, `Stat:${name}`);
  return [clip(fields.Codec), figure("MOS:Ingress"), figure("Rtp:Rx:Error:LostPackets"), figure("Rtcp:Jitter")];
}

function legOf(fields: Fields, id: number): LegLine {
  const side = fields.OriginatorName;
  if (side !== "answer" && side !== "originate") throw fault(fields, "OriginatorName", "answer or originate");
  const text = (name: string) => clip(fields[name] ?? "");
  const alertedAt = fields.AlertTime === undefined ? 0 : timeOf(fields, "AlertTime");
  return [
    [side === "answer" ? 1 : 0, id, text("SipCallId"), text("NAP"), text("Route")],
    [phoneNumberOf(fields, "CalledNumber"), phoneNumberOf(fields, "CallingNumber")],
    [timeOf(fields, "StartTime", true), alertedAt, timeOf(fields, "ConnectedTime"), timeOf(fields, "EndTime", true)],
    [causeOf(fields), SOURCES.find((source) => source === fields.TerminationSource) ?? ""],
    chargesOf(fields),
    qualityOf(fields),
  ];
}

/** Throws why it is no record. */
export function legRecordOf(fields: Fields): LegRecord {
  const session = sessionIdIn(fields.SessionId ?? "");
  if (!session) throw fault(fields, "SessionId", "32 hexadecimal digits");
  if (!/^0x[\da-f]{1,8}$/i.test(fields.LegId ?? "")) throw fault(fields, "LegId", "an id such as 0x1A2B3C4D");
  const id = Number(fields.LegId);
  const isEnd = fields.StatusType === "Stop" || !["", "0", undefined].includes(fields.EndTime);
  return { session, id, leg: isEnd ? legOf(fields, id) : undefined };
}
