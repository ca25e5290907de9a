/** The audio of legs and mixers that applications control. Each leg is a call whose other party is the gateway. */
import type { Key } from "../../media/digits.js";
import type { GraphCalls, NodeKey } from "../../media/embedded/graph-protocol.js";
import type { EmbeddedSession } from "../../media/embedded/session.js";
import type { Message } from "../../sip/message.js";
import type { Eventually } from "../../util/async.js";
import { memoize } from "../../util/maps.js";
import type { Rpc } from "../../util/rpc.js";
import type { Call, Exchange, Leg } from "../model.js";
import type { AnchorServices } from "./anchor.js";
import { infoFor, keyIn } from "./info-keys.js";
import { LocalUserAgent } from "./local-user-agent.js";
import { MediaServerSession } from "./media-server.js";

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

  describe(leg: Leg, invite: Message): Promise<string> {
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
    if (leg.profile.settings.dtmf_method !== "info")
      return this.mediaServer.use((session) => session.graph.call("sendKeyToNode", { node: this.node, key }));
    return new Promise((resolve) => leg.session.send("INFO", infoFor(key), (status) => resolve(status < 300)));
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

  async graph<T>(request: (rpc: Pick<Rpc<GraphCalls>, "call">) => Eventually<T>): Promise<T> {
    this.session ??= this.shared.engines.embedded().then((engine) => engine.open("", () => this.lost()));
    return request((await this.session).graph);
  }

  private lost(): void {
    this.session = undefined;
    this.onLost?.();
  }
}
