/**
 * The joins between controlled legs and mixers. Audio passes through mixers and never through a leg. A node hears each
 * voice that reaches it once, by however many ways, and a leg never its own. So no circle of joins can howl.
 */
import { reachable } from "../../util/graph.js";
import { obtain } from "../../util/maps.js";
import { GraphNode, type Hearing } from "./graph-node.js";
import type { GraphCalls, NodeKey } from "./graph-protocol.js";
import type { Terminal } from "./terminal.js";
import type { Ticker, Ticking } from "./ticker.js";

type Voices = (mixer: GraphNode) => ReadonlySet<GraphNode>;

const voicesIn = (mixer: GraphNode) =>
  new Set([mixer, ...reachable(mixer, (node) => (node.isMixer ? node.inputs : []))]);

function hearingOf(leg: GraphNode, voicesOf: Voices): Hearing {
  const inputs = [...leg.inputs];
  const mixer = inputs.find(({ isMixer }) => isMixer);
  const inMixer = mixer && voicesOf(mixer);
  const others = inputs.filter((input) => input !== mixer);
  const voices = new Set(others.flatMap((input) => (input.isMixer ? [...voicesOf(input)] : input)));
  return {
    mixer,
    hasOwnVoice: inMixer?.has(leg),
    voices: [...voices].filter((voice) => voice !== leg && !inMixer?.has(voice)),
  };
}

export class Graph implements Ticking {
  private readonly nodes = new Map<NodeKey, GraphNode>();
  private readonly attached = new WeakMap<Terminal, GraphNode>();
  private readonly recordings = new Set<Promise<boolean>>();
  private isStale = false;

  readonly calls: GraphCalls = {
    attachNode: ({ node, terminal }) => this.attach(this.nodeOf(node), this.terminalOf(terminal)),
    joinNodes: ({ one, other, sends, receives }) => {
      this.connect(this.nodeOf(one), this.nodeOf(other), sends);
      this.connect(this.nodeOf(other), this.nodeOf(one), receives);
    },
    playToNode: ({ node, playlist }) => this.nodeOf(node).play(playlist),
    recordNode: ({ node, path, hasHeard }) => {
      const recording = this.nodeOf(node).record(path, hasHeard, this.onRecordingFailure);
      this.recordings.add(recording);
      return recording.finally(() => this.recordings.delete(recording));
    },
    stopRecordingNode: (node) => this.nodes.get(node)?.stopRecording(),
    sendKeyToNode: async ({ node, key }) => (await this.nodes.get(node)?.terminal?.speakKey(key)) ?? false,
    keepKeysOfNode: ({ node, keepsKeys }) => void (this.nodeOf(node).keepsKeys = keepsKeys),
    removeNode: (node) => this.remove(node),
  };

  constructor(
    private readonly ticker: Ticker,
    private readonly terminalOf: (id: number) => Terminal | undefined,
    private readonly onRecordingFailure: (reason: string) => void,
  ) {}

  /** The terminal is about to close. Its leg stays, and may get another. */
  detach(terminal: Terminal): void {
    const node = this.attached.get(terminal);
    if (node?.terminal === terminal) node.attach(undefined);
  }

  /** Resolves once every recording is written. */
  async stop(): Promise<void> {
    for (const key of this.nodes.keys()) this.remove(key);
    await Promise.all(this.recordings);
  }

  tick(frame: number): void {
    if (this.isStale) this.workOutHearing();
    for (const node of this.nodes.values()) node.readVoice();
    for (const node of this.nodes.values()) if (node.isMixer) node.mix(frame);
    for (const node of this.nodes.values()) if (!node.isMixer) node.mix(frame);
  }

  private nodeOf(key: NodeKey): GraphNode {
    this.ticker.add(this);
    return obtain(this.nodes, key, () => {
      const isMixer = key.startsWith("mixers/");
      this.isStale ||= isMixer;
      return new GraphNode(isMixer);
    });
  }

  private attach(node: GraphNode, terminal: Terminal | undefined): void {
    node.attach(terminal);
    if (terminal) this.attached.set(terminal, node);
  }

  private connect(from: GraphNode, to: GraphNode, isHeard: boolean): void {
    from.outputs[isHeard ? "add" : "delete"](to);
    to.inputs[isHeard ? "add" : "delete"](from);
    this.isStale = true;
  }

  private remove(key: NodeKey): void {
    const node = this.nodes.get(key);
    if (!node) return;
    node.attach(undefined);
    node.stopPlaying();
    node.stopRecording();
    for (const input of node.inputs) this.connect(input, node, false);
    for (const output of node.outputs) this.connect(node, output, false);
    this.nodes.delete(key);
    if (this.nodes.size === 0) this.ticker.delete(this);
  }

  private workOutHearing(): void {
    const known = new Map<GraphNode, ReadonlySet<GraphNode>>();
    const voicesOf: Voices = (mixer) => obtain(known, mixer, voicesIn);
    for (const node of this.nodes.values())
      node.hearing = node.isMixer ? { voices: [...voicesOf(node)] } : hearingOf(node, voicesOf);
    this.isStale = false;
  }
}
