/** The last word on each message to a leg: what its profile strips, and what would give away a withheld number. */
import { isEmergency } from "../../routing/emergency.js";
import { isOwnHeader, isOwnType } from "../../sip/leg-parts.js";
import { keyOf, type Field } from "../../sip/message.js";
import { editParts, mediaTypeOf, type Part } from "../../sip/multipart.js";
import { split, trim } from "../../sip/syntax.js";
import { parseAddress, unescapeUser } from "../../sip/uri.js";
import type { Leg } from "../model.js";
import { anonymousSdp, reveals, withheldFrom } from "./withheld.js";

/** Privacy may not remove Identity (RFC 8224 §11), whose signature covers Date. */
const SIGNED = ["identity", "date"];
/** Where an emergency caller is, and what else the answering point is told (RFC 6442, RFC 7852). */
const EMERGENCY_HEADERS = ["geolocation", "call-info"];
const EMERGENCY_TYPE = /^application\/(?:pidf\+xml|emergencycalldata\.)/;

/** In any other part, such as ISUP, a number could be in a form that we cannot see. */
function isPlainText({ type, head, body }: Part): boolean {
  const isEncoded = /^content-(?:transfer-)?encoding[ \t]*:(?![ \t]*(?:[78]bit|binary|identity))/im.test(head);
  return /^text\/|[/+](?:xml|json)$/.test(mediaTypeOf(type)) && !isEncoded && !/[\0-\x08]/.test(body);
}

class Screen {
  constructor(
    private readonly leg: Leg,
    private readonly withheld: readonly string[] | undefined,
  ) {}

  admits({ key, value }: Field): boolean {
    if (isOwnHeader(key)) return true;
    if (this.leg.profile.headers.listOf(key) === "strip") return false;
    if (!this.withheld || SIGNED.includes(key)) return true;
    if (isEmergency(this.leg.params) && EMERGENCY_HEADERS.includes(key)) return true;
    return !reveals(value, this.withheld);
  }

  bodyOf(part: Part): string | undefined {
    const { withheld, leg } = this;
    const type = mediaTypeOf(part.type);
    if (type === "application/sdp" && withheld) return anonymousSdp(part.body, withheld);
    if (isOwnType(type)) return part.body;
    if (leg.profile.bodyParts.listOf(type) === "strip") return undefined;
    if (!withheld || (isEmergency(leg.params) && EMERGENCY_TYPE.test(type))) return part.body;
    return isPlainText(part) && !reveals(part.head + part.body, withheld) ? part.body : undefined;
  }
}

/** A location that names a part which is gone would get the call refused with 424 (RFC 6442 §4.3). */
function locationsIn(value: string, body: string): string {
  const isThere = (location: string) => {
    const id = /^cid:(.*)/i.exec(parseAddress(location).uri)?.[1];
    return id === undefined || body.includes(unescapeUser(id));
  };
  return split(value, ",").filter(isThere).join(", ");
}

function fieldOf(row: string): Field {
  const colon = row.indexOf(":");
  const name = row.slice(0, colon);
  return { name, key: keyOf(name), value: trim(row, colon + 1) };
}

/** `text` is a whole message of ours. */
export function screen(text: string, leg: Leg): string {
  const { headers, bodyParts } = leg.profile;
  const withheld = withheldFrom(leg);
  if (!withheld && !headers.stripsAny && !bodyParts.stripsAny) return text;

  // Not the parser, whose limits are for peers: ours may have more lines than it would read.
  const headEnd = text.indexOf("\r\n\r\n");
  const [startLine, ...rows] = text.slice(0, headEnd).split("\r\n");
  const fields = rows.map(fieldOf);
  const type = fields.find(({ key }) => key === "content-type")?.value ?? "";
  const rules = new Screen(leg, withheld);
  const whole = { type, head: "", body: text.slice(headEnd + 4) };
  const mayChange = whole.body !== "" && (withheld !== undefined || bodyParts.stripsAny);
  const kept = mayChange ? editParts(whole, (part) => rules.bodyOf(part)) : whole;
  const body = kept?.body ?? "";

  const valueOf = (field: Field): string | undefined => {
    if (!rules.admits(field)) return undefined;
    if (kept === whole) return field.value;
    if (field.key === "content-length") return String(body.length);
    if (field.key === "content-type") return kept?.type;
    if (field.key === "geolocation") return locationsIn(field.value, body) || undefined;
    return field.key.startsWith("content-") && !kept ? undefined : field.value;
  };
  let head = `${startLine}\r\n`;
  for (const field of fields) {
    const value = valueOf(field);
    if (value !== undefined) head += `${field.name}: ${value}\r\n`;
  }
  return `${head}\r\n${body}`;
}
