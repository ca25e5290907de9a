/** What a session knows of one party, and the same as plain data for the next process. */
import type { Stream } from "../description.js";
import type { Measurements, Party } from "../engine.js";
import type { NodeKey } from "./graph-protocol.js";
import type { Numbering } from "./numbering.js";
import type { Checkpoint, Settings } from "./protocol.js";
import type { OpenTerminal } from "./thread.js";

export interface Side {
  /** By the place of their m= lines. */
  readonly terminals: Map<number, OpenTerminal>;
  /** The answer that it last sent or got. */
  agreed: readonly Stream[];
  /** The last offer that it got, as it got it. */
  offered?: readonly Stream[];
  /** The last offer that was relayed to it, as that came, and the one before. */
  offer?: readonly Stream[];
  earlierOffer?: readonly Stream[];
  /** Fixed by the first description that it sends or gets. All the streams here have the call's numbers. */
  numbering?: Numbering;
  /** The party that it was last joined to. */
  peerId?: number;
  /** Whether keys are converted between it and that party. */
  convertsKeys?: boolean;
  /** Its audio's terminal. It outlasts a change to fax. */
  audio?: OpenTerminal;
  /** Of an audio terminal that has closed. */
  measured?: Measurements;
  /** The terminal that was last recorded. Its recording ends when it closes. */
  recorded?: OpenTerminal;
  /** That recording. Its parties share the one object. */
  recording?: Recording;
  /** Set while an application watches it in an ordinary call. */
  watcher?: Watcher;
  /** The mixer that its audio has joined. */
  room?: { readonly name: string; readonly isMuted: boolean };
}

export interface Watcher {
  readonly node: NodeKey;
  readonly onDigit: (digit: string) => void;
}

export interface Recording {
  /** One for each channel. */
  readonly partyIds: readonly Party["id"][];
  readonly path: string;
}

type Pairs = readonly (readonly [number, number])[];

interface SavedSettings extends Omit<Settings, "eventTypes" | "numbering"> {
  readonly eventTypes: Pairs;
  readonly numbering: Pairs | undefined;
}

export interface SavedTerminal {
  /** The place of its m= line. */
  readonly index: number;
  readonly address: string;
  readonly boundAddress: string;
  readonly port: number;
  readonly settings: SavedSettings;
  readonly checkpoint: Checkpoint | undefined;
  readonly isAudio: boolean;
}

/** An offer that awaits its answer is left out, since its transaction ends with the process. */
export interface SavedSide extends Pick<Side, "agreed" | "peerId" | "convertsKeys" | "recording" | "room"> {
  readonly id: number;
  readonly numbering: Pairs;
  readonly terminals: readonly SavedTerminal[];
}

export function saveSide(id: number, side: Side): SavedSide {
  const { agreed, peerId, convertsKeys, room } = side;
  const terminals = [...side.terminals].flatMap(([index, terminal]): SavedTerminal[] => {
    const { address, boundAddress, port, settings, checkpoint } = terminal;
    if (!settings || !agreed[index]?.port) return [];
    const numbering = settings.numbering && [...settings.numbering];
    const saved = { ...settings, eventTypes: [...settings.eventTypes], numbering };
    return [{ index, address, boundAddress, port, settings: saved, checkpoint, isAudio: terminal === side.audio }];
  });
  const recording = side.audio && side.recorded === side.audio ? side.recording : undefined;
  return { id, agreed, peerId, convertsKeys, room, recording, numbering: [...(side.numbering ?? [])], terminals };
}

/** It has no terminals yet. */
export function restoreSide({ agreed, peerId, convertsKeys, numbering }: SavedSide): Side {
  return { terminals: new Map(), agreed, peerId, convertsKeys, numbering: new Map(numbering) };
}

export function restoreSettings({ settings }: SavedTerminal): Settings {
  const { eventTypes, numbering } = settings;
  return { ...settings, eventTypes: new Map(eventTypes), numbering: numbering && new Map(numbering) };
}
