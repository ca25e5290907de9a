/** Keeps the SNMP agent's socket in line with the active configuration, and signs version 3 traps. */
import { createSocket, type RemoteInfo, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import type { SnmpAgentSettings, SnmpUser } from "../../schemas/gateway-snmp.js";
import type { Condition } from "../runtime/runtime.js";
import { Engine } from "../snmp/engine.js";
import { PDU, writePdu } from "../snmp/pdu.js";
import { Responder, type Refusal } from "../snmp/responder.js";
import { StateFile } from "../snmp/state-file.js";
import { joinHostPort } from "../util/addresses.js";
import type { Clock } from "../util/clock.js";
import { codeOf, complaintOf, messageOf } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import { memoize } from "../util/maps.js";
import type { Notice } from "./senders.js";
import { objectsOf, trapBindings, type Snapshot } from "./snmp-objects.js";

const LOG_EVERY_MILLISECONDS = 60_000;
const BIND_PROBLEMS: Readonly<Record<string, string>> = {
  EADDRINUSE: "another program has that port",
  EADDRNOTAVAIL: "this machine does not have that address",
  EACCES: "a port below 1024 needs the capability CAP_NET_BIND_SERVICE",
};

export interface SnmpParts {
  readonly data: string;
  readonly clock: Clock;
  readonly log: Log;
  /** Requests never wait for the runtime: they are answered from this. */
  readonly snapshot: () => Snapshot;
}

export class SnmpAgent {
  private readonly engine: Engine;
  private readonly responder: Responder;
  private listener: { readonly socket: Socket; readonly place: string; settings: SnmpAgentSettings } | undefined;
  private lastRefusal: JsonObject | undefined;
  private loggedAt = -Infinity;

  private constructor(
    private readonly parts: SnmpParts,
    private readonly state: StateFile,
  ) {
    const objectsIn = memoize((snapshot: Snapshot) => objectsOf(snapshot, state.napIndexes));
    this.engine = new Engine(Buffer.from(state.engineId, "hex"), state.boots, parts.clock);
    this.responder = new Responder({
      engine: this.engine,
      objects: () => objectsIn(parts.snapshot()),
      onRefusal: (reason, address) => this.noteRefusal(reason, address),
    });
  }

  static async boot(parts: SnmpParts): Promise<SnmpAgent> {
    return new SnmpAgent(parts, await StateFile.boot(parts.data));
  }

  status(): JsonObject {
    return {
      listening: this.listener?.place,
      engine_id: this.state.engineId,
      engine_boots: this.state.boots,
      answered_cnt: this.responder.answered,
      refused_cnt: Object.fromEntries(this.responder.refused),
      last_refusal: this.lastRefusal,
    };
  }

  /** Resolves to what is wrong. What fails is tried again by the next call. */
  async follow(settings: SnmpAgentSettings, naps: readonly string[]): Promise<Condition[]> {
    const place = joinHostPort(settings.address, settings.port);
    if (!settings.enabled || place !== this.listener?.place) this.close();
    if (!settings.enabled) return [];
    if (this.listener) this.listener.settings = settings;
    const unsaved = await this.state.index(naps).then(() => undefined, messageOf);
    const unbound = this.listener ? undefined : await this.listen(place, settings);
    const conditions: Condition[] = [];
    if (unsaved) conditions.push({ type: "snmp_failing", severity: "minor", subject: "indexes", message: unsaved });
    if (unbound) conditions.push({ type: "snmp_failing", severity: "major", subject: "agent", message: unbound });
    return conditions;
  }

  trap(notice: Notice, user: SnmpUser): Buffer {
    const keys = this.engine.keysOf(user);
    const security = { messageId: notice.sequence, userName: Buffer.from(user.name), keys };
    const pdu = writePdu(PDU.trap, notice.sequence, trapBindings(notice));
    return this.engine.wrap(pdu, { ...security, isEncrypted: keys.hasPrivacy });
  }

  close(): void {
    this.listener?.socket.close();
    this.listener = undefined;
  }

  /** Resolves to why it cannot, if so. */
  private async listen(place: string, settings: SnmpAgentSettings): Promise<string | undefined> {
    const socket = createSocket(isIPv6(settings.address) ? "udp6" : "udp4");
    try {
      await once(socket.bind(settings.port, settings.address), "listening");
    } catch (error) {
      socket.close();
      return `It cannot listen on ${place}: ${BIND_PROBLEMS[codeOf(error)] ?? messageOf(error)}`;
    }
    const listener = { socket, place, settings };
    const answer = (packet: Buffer, { address, port }: RemoteInfo) => {
      const reply = this.responder.reply(packet, address, listener.settings);
      if (reply) socket.send(reply, port, address);
    };
    socket.on("error", (error) => this.warn(`The SNMP agent's socket failed: ${messageOf(error)}`));
    socket.on("message", (packet, from) => {
      const complaint = complaintOf(() => answer(packet, from));
      if (complaint) this.warn(`An SNMP request from ${from.address} cannot be answered: ${complaint}`);
    });
    this.listener = listener;
    return undefined;
  }

  /** Nothing of the packet is kept: a wrong community or user name is often another system's secret. */
  private noteRefusal(reason: Refusal, address: string): void {
    this.lastRefusal = { reason, address, time: new Date(this.parts.clock.now()).toISOString() };
    this.warn(`An SNMP request from ${address} was refused: ${reason}`);
  }

  private warn(message: string): void {
    const now = this.parts.clock.monotonic();
    if (now - this.loggedAt < LOG_EVERY_MILLISECONDS) return;
    this.loggedAt = now;
    this.parts.log("warn", message);
  }
}
