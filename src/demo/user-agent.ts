/** A simulated peer: it makes and takes SIP calls over UDP on loopback, and sends no audio. */
import { NOTHING, randomId, type Content } from "../sip/compose.js";
import { Dialog } from "../sip/dialog.js";
import { Endpoint } from "../sip/endpoint.js";
import type { Message } from "../sip/message.js";
import { mediaLineOf, sectionsOf, STATIC_CODECS } from "../sip/sdp-streams.js";
import { sdpOf } from "../sip/sdp.js";
import { UNHEEDED } from "../sip/transaction/client.js";
import type { ServerTransaction } from "../sip/transaction/server.js";
import { contactUri, type Hop, type Listener } from "../sip/transport/transport.js";
import { UdpListener } from "../sip/transport/udp.js";
import type { Clock, Timer } from "../util/clock.js";
import { LOOPBACK, onFreePort } from "./ports.js";

/** Times are in milliseconds. */
export interface OutgoingCall {
  readonly called: string;
  readonly calling: string;
  /** The caller gives up if it is not answered by then. */
  readonly cancelAfter: number;
  readonly talkTime: number;
}

/** What becomes of an incoming call. Only one that is to be answered rings. */
export interface Outcome {
  readonly status: number;
  readonly postDialDelay: number;
  readonly ringTime: number;
}

export interface UserAgentSettings {
  /** Payload types of RFC 3551 §6, best first. */
  readonly formats: readonly string[];
  readonly audioPort: number;
  readonly outcome: () => Outcome;
}

/** A callee hangs up too, so that a lost BYE leaves nothing behind. */
const LONGEST_CALL = 120_000;
const LIMITS = { longestMessage: 65_535, mostConnections: 0, mostConnectionsPerAddress: 0, messageTimeout: 0 };

export class UserAgent {
  private readonly endpoint: Endpoint;
  private readonly listener: UdpListener;
  /** The timer that hangs up each answered call, by Call-ID. */
  private readonly calls = new Map<string, Timer>();
  /** The INVITEs whose 200 awaits its ACK, by Call-ID. */
  private readonly unacknowledged = new Map<string, ServerTransaction>();

  private constructor(
    readonly port: number,
    private readonly clock: Clock,
    private readonly settings: UserAgentSettings,
  ) {
    this.endpoint = new Endpoint(clock, {
      request: (request, source) => this.receive(request, source),
      send: (text, hop) => hop.listener.send(text, hop),
      dropped: () => undefined,
    });
    const binding = { transport: "UDP", address: LOOPBACK, port } as const;
    this.listener = new UdpListener(binding, { name: "demo", sentBy: `${LOOPBACK}:${port}`, ...LIMITS }, this.endpoint);
  }

  static open(clock: Clock, settings: UserAgentSettings): Promise<UserAgent> {
    return onFreePort(async (port) => {
      const agent = new UserAgent(port, clock, settings);
      await agent.listener.open();
      return agent;
    });
  }

  dial(gatewayPort: number, { called, calling, cancelAfter, talkTime }: OutgoingCall): void {
    const hop = { listener: this.listener, address: LOOPBACK, port: gatewayPort };
    const uri = `sip:${called}@${LOOPBACK}:${gatewayPort}`;
    const invite = {
      method: "INVITE",
      uri,
      from: `<sip:${calling}@${LOOPBACK}>;tag=${randomId(6)}`,
      to: `<${uri}>`,
      callId: randomId(12),
      sequence: 1,
      content: this.session(this.settings.formats),
    };
    const givingUp = this.clock.after(cancelAfter, () => transaction.cancel());
    const transaction = this.endpoint.send(invite, hop, {
      final: (status, response) => {
        givingUp.cancel();
        if (!response || status >= 300) return;
        const dialog = Dialog.calling(response, hop, true);
        transaction.acknowledge(dialog.request("ACK", NOTHING, response.sequence), hop);
        this.hold(dialog, talkTime);
      },
    });
  }

  async close(): Promise<void> {
    for (const hangUp of this.calls.values()) hangUp.cancel();
    this.endpoint.close();
    await this.listener.close();
  }

  private receive(request: Message, source: Hop): void {
    const { method, callId, toTag } = request;
    if (method === "ACK") {
      this.unacknowledged.get(callId)?.acknowledge();
      this.unacknowledged.delete(callId);
      return;
    }
    const transaction = this.endpoint.accept(request, source);
    if (toTag !== "" && !this.calls.has(callId)) return transaction.respond(481);
    if (method === "BYE") this.forget(callId);
    if (method === "INVITE") this.receiveInvite(transaction);
    else transaction.respond(["BYE", "OPTIONS", "UPDATE"].includes(method) ? 200 : 501);
  }

  private receiveInvite(transaction: ServerTransaction): void {
    const { request, source } = transaction;
    const offered = mediaLineOf(sectionsOf(sdpOf(request)).streams[0] ?? "").formats;
    const format = this.settings.formats.find((own) => offered.includes(own));
    if (format === undefined) return transaction.respond(488);
    if (request.toTag !== "") return this.answer(transaction, format);

    const { status, postDialDelay, ringTime } = this.settings.outcome();
    const pickUp = () => {
      this.answer(transaction, format);
      this.hold(Dialog.answering(request, transaction.tag, source, true), LONGEST_CALL);
    };
    let next = this.clock.after(postDialDelay, () => {
      if (status !== 200) return transaction.respond(status);
      transaction.respond(180, { headers: contactLine(this.listener) });
      next = this.clock.after(ringTime, pickUp);
    });
    transaction.onCancel = () => {
      next.cancel();
      transaction.respond(487);
    };
  }

  private answer(transaction: ServerTransaction, format: string): void {
    const { callId } = transaction.request;
    this.unacknowledged.set(callId, transaction);
    transaction.onUnacknowledged = () => this.unacknowledged.delete(callId);
    transaction.respond(200, this.session([format]));
  }

  private hold(dialog: Dialog, talkTime: number): void {
    const { callId } = dialog.state;
    const hangUp = this.clock.after(talkTime, () => {
      this.forget(callId);
      this.endpoint.send(dialog.request("BYE"), dialog.nextHop, UNHEEDED);
    });
    this.calls.set(callId, hangUp);
  }

  private forget(callId: string): void {
    this.calls.get(callId)?.cancel();
    this.calls.delete(callId);
  }

  private session(formats: readonly string[]): Content {
    const lines = [
      "v=0",
      `o=- 1 1 IN IP4 ${LOOPBACK}`,
      "s=-",
      `c=IN IP4 ${LOOPBACK}`,
      "t=0 0",
      `m=audio ${this.settings.audioPort} RTP/AVP ${formats.join(" ")}`,
      ...formats.map((format) => `a=rtpmap:${format} ${STATIC_CODECS.get(format)}/8000`),
    ];
    return { headers: contactLine(this.listener), body: `${lines.join("\r\n")}\r\n` };
  }
}

const contactLine = (listener: Listener) => `Contact: <${contactUri(listener)}>\r\n`;
