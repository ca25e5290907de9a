/** What the signalling thread and the media thread ask of each other. A terminal is one stream of one leg. */
import type { PacketTime } from "../coders.js";
import type { Key, KeyMethod } from "../digits.js";
import type { Measurements, PortRange } from "../engine.js";
import type { Clip } from "../playlist.js";
import type { GraphCalls } from "./graph-protocol.js";
import type { Numbering } from "./numbering.js";

export interface Place {
  readonly address: string;
  readonly port: number;
}

/** What offer and answer have settled for a terminal. */
export interface Settings {
  /** "opaque" is not RTP: T.38. */
  readonly kind: "audio" | "rtp" | "opaque";
  readonly rtp: Place | undefined;
  readonly rtcp: Place | undefined;
  readonly signallingAddress: string;
  readonly latches: boolean;
  /** Whether the party wants to receive. */
  readonly listens: boolean;
  readonly payloadTypes: readonly number[];
  /** Those with which the party may send keys, and the clock rate of each. */
  readonly eventTypes: ReadonlyMap<number, number>;
  /** The one with which it takes them. */
  readonly eventType: number | undefined;
  /** Undefined if keys cross as they come. */
  readonly keyMethod?: KeyMethod;
  readonly packetTime: PacketTime;
  /** From the call's payload types, which the rest of these settings have, to the party's. */
  readonly numbering?: Numbering;
  readonly codec: string;
  readonly clockRate: number;
}

/** Where a port has latched. */
export interface SavedLatch {
  readonly declared: Place | undefined;
  readonly source: Place | undefined;
  readonly destination: Place | undefined;
  readonly ssrc: number;
  readonly isOpen: boolean;
}

export type Counts = Readonly<Record<"sent" | "sentBytes" | "refused", number>>;
export type ReceptionCounts = Readonly<Record<"packets" | "bytes" | "lost" | "duplicates" | "reordered", number>>;

/** What only the media thread knows of a terminal, and the next process needs. */
export interface Checkpoint {
  readonly rtp: SavedLatch;
  readonly rtcp: SavedLatch;
  /** Its CNAME, which a restart must not change (RFC 3550 §6.5.1). */
  readonly name: string;
  /** No relayed packet has had a later sequence number. Undefined while they keep those of their source. */
  readonly sequence: number | undefined;
  readonly counts: Counts;
  readonly received: ReceptionCounts;
}

export interface BoundPlace extends Place {
  /** `address` is the one for SDP. */
  readonly boundAddress: string;
}

/** What a terminal tells of keys, and of itself. */
export interface KeyHandlers {
  /** Its party has pressed one while it is joined to no other, or is watched. */
  onDigit(digit: string): void;
  onInfoKey(key: Key): void;
  onCheckpoint(checkpoint: Checkpoint): void;
}

export type MediaCalls = GraphCalls & {
  /** Undefined if no port is free. */
  open(input: { id: number; ranges: readonly PortRange[]; checkpoint?: Checkpoint }): Promise<BoundPlace | undefined>;
  configure(input: { id: number; settings: Settings; peer?: number }): void;
  /** The party has sent a key by SIP INFO. Returns whether an application keeps it from the other party. */
  press(input: { id: number; key: Key }): boolean;
  measure(id: number): Measurements | undefined;
  close(id: number): Promise<Measurements | undefined>;
  /** Resolves when the clips end or are replaced. An empty list stops what is playing. */
  play(input: { id: number; clips: readonly Clip[] }): Promise<void>;
  /** One channel for each terminal, until any of them closes or is recorded anew. `path` lacks its ending. */
  record(input: { ids: readonly number[]; path: string; isResumed?: boolean }): void;
  join(input: { id: number; room: string; isMuted: boolean }): void;
  /** Closes every terminal, each after a last checkpoint. */
  stop(input: undefined): Promise<void>;
};

export type SignallingCalls = {
  digit(input: { id: number; digit: string }): void;
  /** The party is to get a key by SIP INFO. */
  infoKey(input: { id: number; key: Key }): void;
  checkpoint(input: { id: number; checkpoint: Checkpoint }): void;
  recordingFailed(reason: string): void;
};
