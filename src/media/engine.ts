/** What anchors audio. A session serves one call, whose legs are its parties. */

import { canonical } from "../util/addresses.js";
import type { Key, KeyMethod } from "./digits.js";

export interface PortRange {
  readonly address: string;
  readonly advertisedAddress: string;
  readonly first: number;
  readonly last: number;
}

/** 0 is no setting. */
export interface Coder {
  /** In upper case. */
  readonly codec: string;
  /** In milliseconds. */
  readonly packetTime: number;
  readonly payloadType: number;
}

export interface Party {
  readonly id: number;
  /** Where its SIP comes from. */
  readonly address: string;
  /** Whether audio is sent to where its own comes from, rather than where its SDP says. */
  readonly latches: boolean;
  /** The same, only while its SDP has a=direction:active. */
  readonly latchesIfActive?: boolean;
  /** Our address that its SIP comes to. */
  readonly listenerAddress: string;
  /** That of rtpengine which faces it. Empty goes by `listenerAddress`. */
  readonly interfaceName: string;
  readonly ranges: readonly PortRange[];
  readonly srtp: "off" | "optional" | "required";
  /** Codecs to add to offers that it gets, in upper case. */
  readonly transcodes: readonly string[];
  /** Whether the engine has to understand its audio, to record it or to play to it. */
  readonly needsG711: boolean;
  readonly dtmf: "auto" | KeyMethod;
  readonly coders: readonly Coder[];
  readonly allowsT38: boolean;
}

export const latchesFor = (party: Party, { isActive = false }: { readonly isActive?: boolean }): boolean =>
  party.latches || (party.latchesIfActive === true && isActive);

const isLoopback = (address: string) => /^(127\.|::1$)/.test(canonical(address));

/** A party elsewhere must not have an engine send to the services of its own machine. */
export const mayName = (party: Party, address: string): boolean => !isLoopback(address) || isLoopback(party.address);

/** What was not measured is absent. */
export interface Measurements {
  readonly codec?: string;
  readonly localAddress?: string;
  readonly localPort?: number;
  readonly remoteAddress?: string;
  readonly remotePort?: number;
  readonly receivedPackets?: number;
  readonly receivedBytes?: number;
  readonly lostPackets?: number;
  readonly duplicatePackets?: number;
  readonly reorderedPackets?: number;
  /** Malformed, or from a source that is not the party. */
  readonly refusedPackets?: number;
  readonly sentPackets?: number;
  readonly sentBytes?: number;
  /** As the party reports by RTCP. */
  readonly remoteLostPackets?: number;
  readonly jitterMilliseconds?: number;
  /** Between the engine and the party, by RTCP. */
  readonly roundTripMilliseconds?: number;
  readonly mosIngress?: number;
  readonly mosEgress?: number;
  /** Packets of any kind from the party. It rises for as long as the party is there. */
  readonly signsOfLife?: number;
  /** Of the audio received, in dB below full scale, where the engine itself is the other party. */
  readonly level?: number;
}

/** "incompatible" is the fault of a description. The others are the engine's. */
export class MediaError extends Error {
  constructor(
    readonly kind: "incompatible" | "no_port" | "no_range" | "unreachable",
    message: string,
  ) {
    super(message);
  }
}

/** Its methods are called one at a time, and fail with a MediaError. */
export interface MediaSession {
  /** Returns the offer for `to`. */
  offer(from: Party, to: Party, sdp: string): Promise<string>;
  /** Returns the answer for `to`, and joins the two. An offer may get several answers. */
  answer(from: Party, to: Party, sdp: string): Promise<string>;
  /** Returns to the state before the last offer from `from` to `to`. */
  withdraw(from: Party, to: Party): Promise<void>;
  /** Gives a key that came by SIP INFO to the other party, in that party's way. False if the INFO is to be relayed. */
  press(from: Party, key: Key): Promise<boolean>;
  measure(party: Party): Promise<Measurements | undefined>;
  /** Frees a party's ports. */
  release(party: Party): Promise<Measurements | undefined>;
  /** Frees whatever is left. */
  close(): Promise<void>;
}

export interface MediaEngine {
  /** Why it cannot carry audio, as of the last time that it was asked to. */
  readonly problem: string | undefined;
  /** `onLost` is called if the engine loses the session. */
  open(callId: string, onLost: () => void): MediaSession;
  stop(): Promise<void>;
}
