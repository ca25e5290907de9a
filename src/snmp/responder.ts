/** From a packet to its reply: who may ask, in which version, and what is counted. It has no socket. */
import { createHash, timingSafeEqual } from "node:crypto";
import type { SnmpAgentSettings } from "../../schemas/gateway-snmp.js";
import { canonical, Range } from "../util/addresses.js";
import { memoize } from "../util/maps.js";
import { compareOids, integer, Malformed, octets, parseOid, Reader, sequence } from "./ber.js";
import { MOST_BYTES, VERSION_3, type Engine, type SecurityFailure } from "./engine.js";
import { respond, scalar, type MibObject } from "./operations.js";
import { counter32, isAnswerable, PDU, readPdu, writePdu, type Request } from "./pdu.js";

export type Refusal = SecurityFailure | "unknown_manager" | "malformed" | "wrong_version" | "wrong_community" | "set";

const VERSION_2C = 1;
/** More than a message has around its PDU, the community apart. */
const WRAPPING_BYTES = 180;

/** The counter that a report names (RFC 3414 §5, RFC 3413 §4.1.1). */
const REPORTS: Readonly<Record<SecurityFailure, string>> = {
  wrong_security_level: "1.3.6.1.6.3.15.1.1.1",
  not_in_time_window: "1.3.6.1.6.3.15.1.1.2",
  unknown_user: "1.3.6.1.6.3.15.1.1.3",
  unknown_engine_id: "1.3.6.1.6.3.15.1.1.4",
  wrong_authentication: "1.3.6.1.6.3.15.1.1.5",
  wrong_privacy: "1.3.6.1.6.3.15.1.1.6",
  unknown_context: "1.3.6.1.6.3.12.1.5",
};

const rangesOf = memoize((managers: readonly string[]) => managers.map((text) => new Range(text)));
const hashOf = (value: Buffer | string) => createHash("sha256").update(value).digest();

export interface ResponderParts {
  readonly engine: Engine;
  /** Asked for each request. It returns the same list for as long as the rows are the same. */
  readonly objects: () => readonly MibObject[];
  readonly onRefusal: (refusal: Refusal, address: string) => void;
}

export class Responder {
  answered = 0;
  readonly refused = new Map<string, number>();
  private readonly withOwnObjects = memoize((objects: readonly MibObject[]) =>
    [...objects, ...this.ownObjects()].sort((a, b) => compareOids(a.oid, b.oid)),
  );

  constructor(private readonly parts: ResponderParts) {}

  reply(packet: Buffer, from: string, settings: SnmpAgentSettings): Buffer | undefined {
    const address = canonical(from.replace(/%.*/, ""));
    const managers = rangesOf(settings.managers);
    if (managers.length > 0 && !managers.some((range) => range.has(address)))
      return this.refuse("unknown_manager", address);
    if (packet.length > MOST_BYTES) return this.refuse("malformed", address);
    try {
      const body = new Reader(packet).sequence();
      const version = body.integer();
      if (version === VERSION_3) return this.replyToUser(packet, address, settings);
      if (version === VERSION_2C) return this.replyToCommunity(body, address, settings);
      return this.refuse("wrong_version", address);
    } catch (error) {
      if (error instanceof Malformed) return this.refuse("malformed", address);
      throw error;
    }
  }

  private replyToCommunity(body: Reader, address: string, { community }: SnmpAgentSettings): Buffer | undefined {
    const given = body.octets();
    if (community === "" || !timingSafeEqual(hashOf(given), hashOf(community)))
      return this.refuse("wrong_community", address);
    const pdu = this.answer(readPdu(body), address, MOST_BYTES - given.length);
    return sequence(integer(VERSION_2C), octets(given), pdu);
  }

  private replyToUser(packet: Buffer, address: string, { users }: SnmpAgentSettings): Buffer | undefined {
    const { engine } = this.parts;
    const received = engine.receive(packet, users);
    if ("request" in received)
      return engine.wrap(this.answer(received.request, address, received.mostBytes), received.replyAs);
    const { failure, isReportable, requestId, replyAs } = received;
    this.refuse(failure, address);
    if (!isReportable) return undefined;
    const counter = { oid: parseOid(`${REPORTS[failure]}.0`), value: this.counterOf(failure) };
    return engine.wrap(writePdu(PDU.report, requestId, [counter]), replyAs);
  }

  private answer(request: Request, address: string, mostBytes: number): Buffer {
    // Answering a response or a trap could keep two agents talking for ever.
    if (!isAnswerable(request)) throw new Malformed("it is not a request");
    if (request.type === PDU.set) this.refuse("set", address);
    else this.answered++;
    return respond(this.withOwnObjects(this.parts.objects()), request, mostBytes - WRAPPING_BYTES);
  }

  private refuse(refusal: Refusal, address: string): undefined {
    this.refused.set(refusal, (this.refused.get(refusal) ?? 0) + 1);
    // These two are how a manager learns the engine's id and time (RFC 3414 §4).
    if (refusal !== "unknown_engine_id" && refusal !== "not_in_time_window") this.parts.onRefusal(refusal, address);
    return undefined;
  }

  private counterOf(refusal: string): Buffer {
    return counter32(this.refused.get(refusal) ?? 0);
  }

  /** The group snmpEngine (RFC 3411 §5), and the counters that reports name. */
  private ownObjects(): MibObject[] {
    const { engine } = this.parts;
    const values = [
      () => octets(engine.id),
      () => integer(engine.boots),
      () => integer(engine.time),
      () => integer(MOST_BYTES),
    ];
    return [
      ...values.map((read, at) => scalar(parseOid(`1.3.6.1.6.3.10.2.1.${at + 1}`), read)),
      ...Object.entries(REPORTS).map(([failure, oid]) => scalar(parseOid(oid), () => this.counterOf(failure))),
    ];
  }
}
