/** The audio of legs and mixers that applications control. Each leg is a call whose other party is the gateway. */
import type { Key } from "../../media/digits.js";
import type { GraphCalls, NodeKey } from "../../media/embedded/graph-protocol.js";
import type { EmbeddedSession } from "../../media/embedded/session.js";
import type { Message } from "../../sip/message.js";
import type { Eventually } from "../../util/async.js";
import { memoize } from "../../util/maps.js";
import type { Rpc } from "../../util/rpc.js";
import type { Call, Exchange, Leg } from "../model.js";
import { Anchor, type AnchorServices } from "./anchor.js";
import { infoFor, keyIn } from "./info-keys.js";
import { LocalUserAgent } from "./local-user-agent.js";
import { MediaServerSession } from "./media-server.js";

function sendKey(mediaServer: MediaServerSession, node: NodeKey, leg: Leg, key: Key): Promise<boolean> {
  if (leg.profile.settings.dtmf_method !== "info")
    return mediaServer.use((session) => session.graph.call("sendKeyToNode", { node, key }));
  return new Promise((resolve) => leg.session.send("INFO", infoFor(key), (status) => resolve(status < 300)));
}

/** The audio of one leg of an ordinary call. It goes on being relayed. */
class RelayedAudio {
  constructor(
    private readonly mediaServer: MediaServerSession,
    private readonly leg: Leg,
    private readonly node: NodeKey,
  ) {}

  get codec(): string {
    return this.mediaServer.codecOf(this.leg);
  }

  listen(onDigit: ((digit: string) => void) | undefined): Promise<void> {
    return this.mediaServer.watch(this.leg, onDigit && { node: this.node, onDigit });
  }

  sendKey(key: Key): Promise<boolean> {
    return sendKey(this.mediaServer, this.node, this.leg, key);
  }
}

class ControlledCallAudio {
  private readonly mediaServer: MediaServerSession;
  private readonly agentOf = memoize((leg: Leg) => new LocalUserAgent(this.mediaServer, leg, () => this.resume(leg)));

  constructor(
    call: Call,
    shared: AnchorServices,
    private readonly node: NodeKey,
    onDigit: (digit: string) => void,
  ) {
    // It is anchored already if it has keyed in digits, is recorded, or is back after a restart.
    this.mediaServer = call.media instanceof MediaServerSession ? call.media : new MediaServerSession(call, shared);
    void this.mediaServer.listen(onDigit);
  }

  offer(leg: Leg): Promise<string> {
    return this.mediaServer.invite(leg);
  }

  async accepted(leg: Leg, answer: string): Promise<void> {
    await this.mediaServer.accepted(leg, answer);
    await this.resume(leg);
  }

  /** An earlier route may have asked for other features, and left its ring tone playing. */
  describe(leg: Leg, invite: Message): Promise<string> {
    this.mediaServer.follow(leg.columns);
    this.mediaServer.silence(leg);
    return this.agentOf(leg).describe(invite);
  }

  /** A key by INFO goes to the media thread, which knows whether it is the copy of one that came in the audio. */
  async request(leg: Leg, exchange: Exchange): Promise<void> {
    const key = keyIn(exchange.request);
    await this.agentOf(leg).request(exchange);
    if (key) await this.mediaServer.use((session) => session.hearKey(leg, key));
  }

  acknowledged(leg: Leg, ack: Message): Promise<void> {
    return this.agentOf(leg).acknowledged(ack);
  }

  /** Also after each offer and answer, which may have given the audio another port. */
  resume(leg: Leg): Promise<void> {
    return this.mediaServer.use((session) => session.attach(leg, this.node));
  }

  sendKey(leg: Leg, key: Key): Promise<boolean> {
    return sendKey(this.mediaServer, this.node, leg, key);
  }
}

export class ControlledAudio {
  onLost: (() => void) | undefined;
  /** It has no party. Mixers belong to no call, and reach the media thread through it. */
  private session: Promise<EmbeddedSession> | undefined;

  constructor(private readonly shared: AnchorServices) {}

  open(call: Call, node: NodeKey, onDigit: (digit: string) => void): ControlledCallAudio {
    return new ControlledCallAudio(call, this.shared, node, onDigit);
  }

  relayed(leg: Leg, node: NodeKey): RelayedAudio | string {
    const { media } = leg.call;
    if (media instanceof MediaServerSession) return new RelayedAudio(media, leg, node);
    return media instanceof Anchor
      ? "the engine rtpengine carries its audio; use the embedded engine"
      : "its call has direct media; give its profile the media_mode anchored";
  }

  async graph<T>(request: (rpc: Pick<Rpc<GraphCalls>, "call">) => Eventually<T>): Promise<T> {
    this.session ??= this.shared.engines.embedded().then((engine) => engine.open("", () => this.lost()));
    return request((await this.session).graph);
  }

  private lost(): void {
    this.session = undefined;
    this.onLost?.();
  }
}
