/** Headers that scripts see as `sip_header`: those that the stack does not act on. */
import { keyOf, type Field, type Message } from "../../sip/message.js";
import { fromWire, line, toWire } from "../../sip/syntax.js";
import type { Json } from "../../util/json.js";
import { headerPairs, LONGEST_ADDED, maySetHeader } from "../../util/script-headers.js";
import { markedHistory } from "./history-info.js";

const HANDLED = new Set(
  `accept accept-contact accept-encoding accept-language alert-info allow allow-events also anonymity authentication-info
  authorization call-id call-info contact content-disposition content-encoding content-language content-length content-type
  cseq date diversion encryption error-info event expires from in-reply-to max-forwards mime-version min-expires
  min-se organization p-asserted-identity p-media-authorization p-preferred-identity path priority privacy proxy-authenticate
  proxy-authorization proxy-require rack reason record-route refer-to reject-contact remote-party-id replaces reply-to
  request-disposition require resource-priority response-key retry-after route rpid-privacy rseq security-client security-server
  security-verify server service-route session-expires subject subscription-state supported timestamp to unsupported
  trunkline-source user-agent user-to-user via warning www-authenticate`.split(/\s+/),
);

/** One `Name:value` to a line. */
export function customHeaders(message: Message): string {
  const rowOf = ({ name, key, value }: Field) =>
    `${name}:${fromWire(key === "history-info" ? markedHistory(value, message.get("privacy")) : value)}`;
  return message.fields.flatMap((field) => (HANDLED.has(field.key) ? [] : rowOf(field))).join("\n");
}

/** The headers of a `sip_header` in either form: that text, or an object by name. What is not a header is left out. */
export function customFields(headers: Json | undefined): Field[] {
  if (headers === undefined) return [];
  const fields: Field[] = [];
  let length = 0;
  for (const { name, value } of headerPairs(headers)) {
    const field = { name, key: keyOf(name), value: toWire(value) };
    const added = line(name, field.value).length;
    if (!maySetHeader(name) || length + added > LONGEST_ADDED) continue;
    fields.push(field);
    length += added;
  }
  return fields;
}

export function fieldLines(fields: readonly Field[]): string {
  let lines = "";
  for (const { name, value } of fields) lines += line(name, value);
  return lines;
}

export const customLines = (headers: Json | undefined): string => fieldLines(customFields(headers));
