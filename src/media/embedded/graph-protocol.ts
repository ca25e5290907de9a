/** What the media thread does for legs and mixers that an application controls. Each is a node, made when first named. */
import type { Key } from "../digits.js";
import type { Clip } from "../playlist.js";

export type NodeKey = `${"legs" | "mixers"}/${string}`;

export interface Playlist {
  readonly clips: readonly Clip[];
  /** A factor. */
  readonly gain: number;
  /** Whether a leg hears nothing else meanwhile. */
  readonly isAlone: boolean;
}

export type GraphCalls = {
  /** Makes a terminal the one that carries a leg's audio. */
  attachNode(input: { node: NodeKey; terminal: number }): void;
  joinNodes(input: { one: NodeKey; other: NodeKey; sends: boolean; receives: boolean }): void;
  /** Resolves when the clips end or are replaced. Without a playlist, it stops what is playing. */
  playToNode(input: { node: NodeKey; playlist?: Playlist }): Promise<void>;
  /** Resolves when the recording is over, to whether all was written. `path` lacks its ending. */
  recordNode(input: { node: NodeKey; path: string; hasHeard: boolean }): Promise<boolean>;
  stopRecordingNode(node: NodeKey): void;
  /** Resolves when the key has been sent, to false if the leg takes no audio. */
  sendKeyToNode(input: { node: NodeKey; key: Key }): Promise<boolean>;
  /** Whether the keys of a leg in an ordinary call are kept from its other party. */
  keepKeysOfNode(input: { node: NodeKey; keepsKeys: boolean }): void;
  removeNode(node: NodeKey): void;
};
