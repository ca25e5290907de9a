/** Copies every SIP message to a capture server such as Homer. No call waits for it. */
import { createSocket, type Socket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import type { Gateway } from "../../../schemas/gateway.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Hop, Listener } from "../../sip/transport/transport.js";
import { isWildcard, splitHostPort } from "../../util/addresses.js";
import { every, type Timer } from "../../util/clock.js";
import { messageOf } from "../../util/failure.js";
import { equal } from "../../util/json.js";
import { BoundedMap } from "../../util/maps.js";
import type { CallEvent, Core } from "../model.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";
import { hepPacket } from "./hep-packet.js";
import { maskMessage } from "./mask.js";
import type { Packet } from "./view.js";

const HEP_PORT = 9060;
/** The server's name is looked up again this often. */
const RECONNECT_MILLISECONDS = 30_000;
const MOST_WAITING = 2000;
const MOST_CORRELATED = 20_000;
const LONGEST_CALL_ID = 256;
const CALL_ID = /^(?:call-id|i)[ \t]*:[ \t]*(\S+)/im;

async function connect(server: string): Promise<Socket> {
  const { host, port = HEP_PORT } = splitHostPort(server);
  const { address, family } = await lookup(host);
  const socket = createSocket(family === 6 ? "udp6" : "udp4").unref();
  socket.connect(port, address);
  await once(socket, "connect").catch((error: unknown) => {
    socket.close();
    throw error;
  });
  return socket;
}

/** A listener on every address is known to its peers by the one in Via. */
const addressOf = ({ address, sentBy }: Listener) =>
  isWildcard(address) ? sentBy.replace(/:\d+$|[[\]]/g, "") : address;

export class HepSender implements Service {
  readonly behaviours = [{ name: "hep", on: (event: CallEvent) => this.on(event) }];
  /** Undefined while nothing is sent. */
  private settings: Gateway["hep"] | undefined;
  private socket: Socket | undefined;
  private timer: Timer | undefined;
  private waiting: Packet[] = [];
  /** By the Call-ID of a leg that we began, that of the caller. Homer joins the legs of a call by it. */
  private readonly callers = new BoundedMap<string, string>(MOST_CORRELATED);
  private failure = { at: -Infinity, message: "" };

  constructor(private readonly core: Pick<Core, "clock">) {}

  prepare(plan: Plan): PreparedPlan {
    const { hep } = plan.routing.settings;
    const commit = () => {
      if (equal(hep, this.settings)) return;
      this.stop();
      if (hep.server === "") return;
      this.settings = hep;
      this.timer = every(this.core.clock, RECONNECT_MILLISECONDS, () => void this.open(hep));
      void this.open(hep);
    };
    return { commit, discard: () => undefined };
  }

  sawMessage(direction: "in" | "out", text: string, { listener, address, port }: Hop): void {
    if (!this.settings) return;
    if (this.waiting.length >= MOST_WAITING) return this.fail("too many wait to be sent");
    const { clock } = this.core;
    const own = { address: addressOf(listener), port: listener.port };
    const peer = { address, port };
    const ends = direction === "in" ? { from: peer, to: own } : { from: own, to: peer };
    if (this.waiting.push({ time: clock.now(), transport: listener.transport, ...ends, text }) === 1)
      clock.soon(() => this.send());
  }

  report({ conditions }: Report): void {
    const { at, message } = this.failure;
    if (this.settings && this.core.clock.monotonic() - at < QUIET_MILLISECONDS)
      conditions.push({ type: "hep_failing", severity: "minor", subject: this.settings.server, message });
  }

  stop(): void {
    this.send();
    this.timer?.cancel();
    this.replace(undefined);
    this.settings = undefined;
    this.waiting = [];
    this.callers.clear();
    this.failure = { at: -Infinity, message: "" };
  }

  private on(event: CallEvent): void {
    if (!this.settings || event.type !== "started" || event.leg.direction !== "outgoing") return;
    const caller = event.leg.call.legs.find((leg) => leg !== event.leg);
    if (caller && caller.callId.length <= LONGEST_CALL_ID) this.callers.set(event.leg.callId, caller.callId);
  }

  private async open(settings: Gateway["hep"]): Promise<void> {
    try {
      const socket = await connect(settings.server);
      if (settings !== this.settings) return void socket.close();
      this.replace(socket.on("error", (error) => this.fail(error.message)));
      this.send();
    } catch (error) {
      if (settings === this.settings) this.fail(messageOf(error));
    }
  }

  private replace(socket: Socket | undefined): void {
    this.socket?.close();
    this.socket = socket;
  }

  private send(): void {
    const { socket, settings } = this;
    if (!socket || !settings) return;
    for (const packet of this.waiting.splice(0)) {
      const callId = CALL_ID.exec(packet.text)?.[1];
      if (callId === undefined) continue;
      if (socket.getSendQueueCount() >= MOST_WAITING) return this.fail("the network does not take them fast enough");
      const masked = { ...packet, text: maskMessage(packet.text) };
      const bytes = hepPacket(masked, settings.capture_id, settings.password, this.callers.get(callId));
      socket.send(bytes, (error) => error && socket === this.socket && this.fail(error.message));
    }
  }

  private fail(why: string): void {
    this.failure = { at: this.core.clock.monotonic(), message: `SIP messages are not being captured: ${why}` };
  }
}
