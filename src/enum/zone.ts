/** Answers DNS queries for an ENUM zone (RFC 1035 §4, RFC 6116). */
import {
  AUTHORITATIVE_ANSWER,
  DNSSEC_OK,
  encode,
  RECURSION_DESIRED,
  TRUNCATED_RESPONSE,
  type Answer,
  type DecodedPacket,
} from "dns-packet";
import { decodeOrNothing, EDNS, plainName, RCODE } from "./wire.js";

export interface Zone {
  readonly domain: string;
  /** In seconds. */
  readonly ttl: number;
  admits(client: string): boolean;
  readonly mailtoService: string;
  /** The tel or sip URI of a number and then any mailto URI, as this client may see them. None if it is not found. */
  find(digits: string, client: string): string[];
  /** Whether a number that this client may see starts with these digits. */
  hasBelow(digits: string, client: string): boolean;
}

const OPCODE = 0x7800;
/** RFC 1035 §4.2.1, §4.2.2. */
const LONGEST = { udp: 512, tcp: 65_535 };
/** The upper bits of the response code 16 (RFC 6891 §9). */
const BAD_VERSION = 1;

const optionsOf = (query: DecodedPacket) => (query.additionals ?? []).filter((record) => record.type === "OPT");

function answer(query: DecodedPacket, zone: Zone, client: string): [flags: number, answers?: Answer[]] {
  const [question, another] = query.questions ?? [];
  const [options, moreOptions] = optionsOf(query);
  // RFC 6891 §6.1.1, §6.1.3.
  if (moreOptions) return [RCODE.formatError];
  if (options && options.ednsVersion > 0) return [RCODE.ok];
  if (((query.flags ?? 0) & OPCODE) !== 0) return [RCODE.notImplemented];
  if (!question || another) return [RCODE.formatError];
  const name = `.${plainName(question.name)}`;
  const suffix = `.${plainName(zone.domain)}`;
  if (!name.endsWith(suffix) || question.class !== "IN" || !zone.admits(client)) return [RCODE.refused];
  const labels = name.slice(0, -suffix.length);
  if (labels === "") return [AUTHORITATIVE_ANSWER];
  if (!/^(\.\d){1,32}$/.test(labels)) return [AUTHORITATIVE_ANSWER | RCODE.nameError];
  const digits = labels.split(".").reverse().join("");
  const uris = zone.find(digits, client);
  // A resolver takes NXDOMAIN to deny every name below too (RFC 8020 §2).
  if (uris.length === 0) return [AUTHORITATIVE_ANSWER | (zone.hasBelow(digits, client) ? RCODE.ok : RCODE.nameError)];
  if (!["NAPTR", "ANY"].includes(question.type)) return [AUTHORITATIVE_ANSWER];
  const records = uris.map((uri, index): Answer => {
    // The Enumservices for messages (RFC 4355), and for numbers with portability data (RFC 4769).
    const services = uri.startsWith("mailto:") ? zone.mailtoService : `E2U+pstn:${uri.slice(0, 3)}`;
    const data = { order: 10, preference: 10 + index, flags: "u", services, regexp: `!^.*$!${uri}!`, replacement: "." };
    return { type: "NAPTR", name: question.name, ttl: zone.ttl, data };
  });
  return [AUTHORITATIVE_ANSWER, records];
}

/** Nothing for what is not a query, so that two servers cannot keep each other busy. */
export function respond(
  message: Buffer,
  zone: Zone,
  client: string,
  transport: keyof typeof LONGEST,
): Buffer | undefined {
  const query = decodeOrNothing(message);
  if (query?.type !== "query") return undefined;
  const [code, answers = []] = answer(query, zone, client);
  const flags = code | ((query.flags ?? 0) & (OPCODE | RECURSION_DESIRED));
  const [options] = optionsOf(query);
  // A query with OPT gets one, even in an error or a truncated reply (RFC 6891 §7), with its DO bit (RFC 3225 §3).
  const additionals = options
    ? [
        {
          ...EDNS,
          options: [],
          extendedRcode: options.ednsVersion > 0 ? BAD_VERSION : 0,
          flags: options.flags & DNSSEC_OK,
        },
      ]
    : [];
  const longest = Math.max(LONGEST[transport], Math.min(options?.udpPayloadSize ?? 0, EDNS.udpPayloadSize));
  const reply = { type: "response", id: query.id, questions: query.questions?.slice(0, 1) ?? [], additionals } as const;
  const whole = encode({ ...reply, flags, answers });
  return whole.length <= longest ? whole : encode({ ...reply, flags: flags | TRUNCATED_RESPONSE });
}
