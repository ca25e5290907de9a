/** SIP headers as routing gives them, in `sip_header` and `manipulation`. The gateway and the warnings agree on these. */
import { isObject, textOf, type Json } from "./json.js";

/** Transactions, dialogs and the body depend on these. The letters are their compact forms (RFC 3261 §7.3.3). */
const RESERVED =
  /^(via|from|to|call-id|cseq|contact|max-forwards|route|record-route|content-.*|require|supported|rseq|rack|session-expires|min-se|[cefiklmtvx])$/i;
const TOKEN = /^[\w.!%*+`'~-]+$/;

/** The most bytes of headers that routing may add to one message. */
export const LONGEST_ADDED = 8192;
/** The messages that `manipulation` has a key for. */
export const MANIPULATED = ["invite", "18x", "200"] as const;
/** The value in `manipulation` that removes a header. */
export const TO_DELETE = "todelete";
/** The vendor's edit within a header's value. We have no such thing, and it must not go out as the value. */
export const isMatchAndReplace = (value: string): boolean => /^matchandreplace/i.test(value);

export const isHeaderName = (name: string): boolean => TOKEN.test(name);
export const maySetHeader = (name: string): boolean => isHeaderName(name) && !RESERVED.test(name);

/** From `Name:value` lines, or from an object by name. A line without a colon has no name. */
export function headerPairs(headers: Json | undefined): { name: string; value: string }[] {
  if (isObject(headers))
    return Object.entries(headers).flatMap(([name, values]) =>
      [values].flat().map((value) => ({ name: name.trim(), value: textOf(value).trim() })),
    );
  const rows = textOf(headers).split("\n");
  return rows
    .filter((row) => row.trim() !== "")
    .map((row) => {
      const colon = row.indexOf(":");
      return { name: row.slice(0, Math.max(0, colon)).trim(), value: row.slice(colon + 1).trim() };
    });
}
