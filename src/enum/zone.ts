/** Answers DNS queries for an ENUM zone (RFC 1035 §4, RFC 6116). */
import {
  AUTHORITATIVE_ANSWER,
  encode,
  RECURSION_DESIRED,
  TRUNCATED_RESPONSE,
  type Answer,
  type DecodedPacket,
} from "dns-packet";
import { decodeOrNothing, plainName, RCODE } from "./wire.js";

export interface Zone {
  readonly domain: string;
  /** In seconds. */
  readonly ttl: number;
  admits(client: string): boolean;
  /** The tel or sip URI of a number, as this client may see it. */
  find(digits: string, client: string): string | undefined;
  /** Whether a number that this client may see starts with these digits. */
  hasBelow(digits: string, client: string): boolean;
}

const OPCODE = 0x7800;

function answer(query: DecodedPacket, zone: Zone, client: string): [flags: number, answers?: Answer[]] {
  const [question, another] = query.questions ?? [];
  if (((query.flags ?? 0) & OPCODE) !== 0) return [RCODE.notImplemented];
  if (!question || another) return [RCODE.formatError];
  const name = `.${plainName(question.name)}`;
  const suffix = `.${plainName(zone.domain)}`;
  if (!name.endsWith(suffix) || question.class !== "IN" || !zone.admits(client)) return [RCODE.refused];
  const labels = name.slice(0, -suffix.length);
  if (labels === "") return [AUTHORITATIVE_ANSWER];
  if (!/^(\.\d){1,32}$/.test(labels)) return [AUTHORITATIVE_ANSWER | RCODE.nameError];
  const digits = labels.split(".").reverse().join("");
  const uri = zone.find(digits, client);
  // A resolver takes NXDOMAIN to deny every name below too (RFC 8020 §2).
  if (uri === undefined) return [AUTHORITATIVE_ANSWER | (zone.hasBelow(digits, client) ? RCODE.ok : RCODE.nameError)];
  if (!["NAPTR", "ANY"].includes(question.type)) return [AUTHORITATIVE_ANSWER];
  // The Enumservice for numbers with portability data (RFC 4769).
  const services = `E2U+pstn:${uri.slice(0, 3)}`;
  const data = { order: 10, preference: 10, flags: "u", services, regexp: `!^.*$!${uri}!`, replacement: "." };
  return [AUTHORITATIVE_ANSWER, [{ type: "NAPTR", name: question.name, ttl: zone.ttl, data }]];
}

/** Nothing for what is not a query, so that two servers cannot keep each other busy. */
export function respond(message: Buffer, zone: Zone, client: string, longest: number): Buffer | undefined {
  const query = decodeOrNothing(message);
  if (query?.type !== "query") return undefined;
  const [code, answers = []] = answer(query, zone, client);
  const flags = code | ((query.flags ?? 0) & (OPCODE | RECURSION_DESIRED));
  const reply = { type: "response", id: query.id, questions: query.questions?.slice(0, 1) ?? [] } as const;
  const whole = encode({ ...reply, flags, answers });
  return whole.length <= longest ? whole : encode({ ...reply, flags: flags | TRUNCATED_RESPONSE });
}
