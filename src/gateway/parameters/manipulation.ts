/** Applies an attempt's `manipulation`: to its INVITE, and to the 18x and 200 that the caller gets for it. */
import { keyOf } from "../../sip/message.js";
import { objectOf, type Json } from "../../util/json.js";
import { isMatchAndReplace, TO_DELETE } from "../../util/script-headers.js";
import type { Leg } from "../model.js";
import { customFields, fieldLines } from "./headers.js";

function changesFor(text: string, leg: Leg): Json | undefined {
  if (leg.state !== "setup") return undefined;
  if (leg.direction === "outgoing") {
    const { manipulation } = leg.params;
    return manipulation && text.startsWith("INVITE ") ? objectOf(manipulation).invite : undefined;
  }
  const manipulation = leg.call.legs.find(({ id }) => id === leg.otherLegId)?.params.manipulation;
  // A PRACK, an UPDATE or a CANCEL gets a 200 too.
  if (!manipulation || !/^CSeq: *\d+ +INVITE\r$/im.test(text)) return undefined;
  if (text.startsWith("SIP/2.0 18")) return objectOf(manipulation)["18x"];
  return text.startsWith("SIP/2.0 200") ? objectOf(manipulation)["200"] : undefined;
}

/** `text` is a whole message of ours. Each header that is named takes the place of all of that name. */
export function manipulate(text: string, leg: Leg): string {
  const changes = changesFor(text, leg);
  if (changes === undefined) return text;
  const fields = customFields(changes).filter(({ value }) => !isMatchAndReplace(value));
  const named = new Set(fields.map(({ key }) => key));
  const headEnd = text.indexOf("\r\n\r\n");
  const [startLine, ...rows] = text.slice(0, headEnd).split("\r\n");
  const kept = rows.filter((row) => !named.has(keyOf(row.slice(0, row.indexOf(":")))));
  const added = fieldLines(fields.filter(({ value }) => value !== TO_DELETE));
  return `${[startLine, ...kept].join("\r\n")}\r\n${added}${text.slice(headEnd + 2)}`;
}
