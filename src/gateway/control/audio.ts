/** What controlled calls need of the media service. */
import type { Key } from "../../media/digits.js";
import type { GraphCalls, NodeKey } from "../../media/embedded/graph-protocol.js";
import type { Message } from "../../sip/message.js";
import type { Eventually } from "../../util/async.js";
import type { Rpc } from "../../util/rpc.js";
import type { Call, Exchange, Leg } from "../model.js";

/** The gateway as the other party of one call. Its methods may throw a Refusal. */
export interface CallAudio {
  offer(leg: Leg): Promise<string>;
  /** Takes the answer to `offer`. */
  accepted(leg: Leg, answer: string): Promise<void>;
  /** The SDP of our 2xx to an INVITE. */
  describe(leg: Leg, invite: Message): Promise<string>;
  request(leg: Leg, exchange: Exchange): Eventually<void>;
  acknowledged(leg: Leg, ack: Message): Promise<void>;
  /** Takes up a leg whose ports are back after a restart. */
  resume(leg: Leg): Promise<void>;
  /** Resolves when it has been sent, to false if it could not be. */
  sendKey(leg: Leg, key: Key): Promise<boolean>;
}

/** The audio of one leg of an ordinary call. */
export interface RelayedAudio {
  /** Empty while it has no audio, as during a fax. */
  readonly codec: string;
  /** Makes it the audio of its node, whose keys are then heard. Undefined ends that. */
  listen(onDigit: ((digit: string) => void) | undefined): Promise<void>;
  sendKey(key: Key): Promise<boolean>;
}

export interface ControlAudio {
  /** Called when the media thread has died, and its joins with it. */
  onLost: (() => void) | undefined;
  open(call: Call, node: NodeKey, onDigit: (digit: string) => void): CallAudio;
  /** Or else why the audio is out of reach. */
  relayed(leg: Leg, node: NodeKey): RelayedAudio | string;
  /** Requests reach the media thread in the order in which they are made here. */
  graph<T>(request: (rpc: Pick<Rpc<GraphCalls>, "call">) => Promise<T>): Promise<T>;
}
