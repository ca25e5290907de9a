/** One message of RFC 5424. */
import { hostname } from "node:os";

export const SEVERITY = { critical: 2, error: 3, warn: 4, notice: 5, info: 6, debug: 7 };

/** What rsyslog takes whole by default. Some servers read the rest of a longer message as a new one. */
export const LONGEST_BYTES = 8000;
const CUT = " [cut]";
const LAST_SEQUENCE = 2 ** 31 - 1;

export interface SyslogMessage {
  readonly facility: number;
  readonly severity: number;
  /** In the form of Date.toISOString. */
  readonly time: string;
  readonly application: string;
  readonly id: string;
  /** From 1. */
  readonly sequence: number;
  readonly text: string;
  /** Servers store a byte order mark with the text, where it would spoil a record's first field. */
  readonly isRecord?: boolean;
}

/** Printable ASCII, or the mark of no value (§6). */
const field = (text: string, longest: number) => text.replace(/[^!-~]/g, "_").slice(0, longest) || "-";

/** One line, whatever the text holds. */
export function formatMessage(message: SyslogMessage): string {
  const { facility, severity, time, application, id, sequence, text, isRecord } = message;
  const origin = `${field(hostname(), 255)} ${application} ${process.pid}`;
  // It wraps to 1 (§7.3.1).
  const meta = `[meta sequenceId="${((sequence - 1) % LAST_SEQUENCE) + 1}"]`;
  // A tab may separate the fields of a call record.
  const oneLine = text.replace(/[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029]/g, " ");
  // Without the mark, a server may take the text for any encoding (§6.4).
  const mark = !isRecord && /\P{ASCII}/u.test(oneLine) ? "\uFEFF" : "";
  const line = `<${facility * 8 + severity}>1 ${time} ${origin} ${field(id, 32)} ${meta} ${mark}${oneLine}`;
  if (Buffer.byteLength(line) <= LONGEST_BYTES) return line;
  const kept = Buffer.alloc(LONGEST_BYTES - CUT.length);
  return kept.toString("utf8", 0, kept.write(line)) + CUT;
}
