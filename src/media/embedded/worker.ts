/** The media thread. It knows terminals, and nothing of calls or SDP. */
import { parentPort } from "node:worker_threads";
import type { Eventually } from "../../util/async.js";
import { obtain } from "../../util/maps.js";
import { Rpc } from "../../util/rpc.js";
import { Graph } from "./graph.js";
import { Mixer } from "./mixer.js";
import { framesOf } from "./player.js";
import { Ports } from "./ports.js";
import type { MediaCalls, SignallingCalls } from "./protocol.js";
import { Recorder } from "./recorder.js";
import { Terminal } from "./terminal.js";
import { Ticker } from "./ticker.js";

if (!parentPort) throw new Error("This module is the entry point of a thread");

/** A terminal, and how to end each thing that it takes part in. */
interface Entry {
  readonly terminal: Terminal;
  readonly ends: Partial<Record<"prompt" | "recording" | "conference", () => Eventually<void>>>;
}

const entries = new Map<number, Entry>();
const rooms = new Map<string, Mixer>();
const closing = new Set<Promise<unknown>>();
const ports = new Ports();
const ticker = new Ticker();

const graph = new Graph(
  ticker,
  (id) => entries.get(id)?.terminal,
  (reason) => rpc.tell("recordingFailed", reason),
);

const calls: MediaCalls = {
  ...graph.calls,

  async open({ id, ranges, checkpoint }) {
    const pair = await ports.take(ranges);
    if (!pair) return undefined;
    const terminal = new Terminal(pair, ticker, {
      onDigit: (digit) => rpc.tell("digit", { id, digit }),
      onInfoKey: (key) => rpc.tell("infoKey", { id, key }),
      onCheckpoint: (latest) => rpc.tell("checkpoint", { id, checkpoint: latest }),
    });
    if (checkpoint) terminal.resume(checkpoint);
    entries.set(id, { terminal, ends: {} });
    return { address: pair.range.advertisedAddress, boundAddress: pair.range.address, port: pair.port };
  },

  configure({ id, settings, peer }) {
    const terminal = entries.get(id)?.terminal;
    terminal?.configure(settings);
    terminal?.link(peer === undefined ? undefined : entries.get(peer)?.terminal);
  },

  press({ id, key }) {
    const terminal = entries.get(id)?.terminal;
    terminal?.keys.info(key);
    return terminal?.isKeyKept === true;
  },

  measure: (id) => entries.get(id)?.terminal.measure(),

  async close(id) {
    const entry = entries.get(id);
    if (!entry) return undefined;
    const { terminal, ends } = entry;
    entries.delete(id);
    graph.detach(terminal);
    terminal.close();
    const closed = Promise.all([...Object.values(ends).map(async (end) => end()), ports.free(terminal.ports)]);
    closing.add(closed);
    await closed.finally(() => closing.delete(closed));
    return terminal.measure();
  },

  play: ({ id, clips }) =>
    new Promise((resolve) => {
      const entry = entries.get(id);
      void entry?.ends.prompt?.();
      if (!entry || clips.length === 0) return resolve();
      const { terminal, ends } = entry;
      const frames = framesOf(clips);
      const end = () => {
        ticker.delete(player);
        terminal.isPlaying = false;
        delete ends.prompt;
        resolve();
      };
      const player = {
        tick(frame: number) {
          const { value } = frames.next();
          if (value) terminal.speak(value, frame);
          else end();
        },
      };
      ends.prompt = end;
      terminal.isPlaying = true;
      ticker.add(player);
    }),

  record({ ids, path, isResumed }) {
    const recorded = ids.flatMap((id) => entries.get(id) ?? []);
    if (recorded.length === 0) return;
    const terminals = recorded.map(({ terminal }) => terminal);
    const recorder = new Recorder(terminals, path, (reason) => rpc.tell("recordingFailed", reason));
    if (isResumed) recorder.resume();
    let finished: Promise<void> | undefined;
    for (const { ends } of recorded) {
      void ends.recording?.();
      ends.recording = () => {
        ticker.delete(recorder);
        return (finished ??= recorder.finish());
      };
    }
    ticker.add(recorder);
  },

  join({ id, room, isMuted }) {
    const entry = entries.get(id);
    if (!entry) return;
    void entry.ends.conference?.();
    const mixer = obtain(rooms, room, () => new Mixer());
    mixer.join(entry.terminal, isMuted);
    ticker.add(mixer);
    entry.ends.conference = () => {
      mixer.leave(entry.terminal);
      if (mixer.size > 0) return;
      rooms.delete(room);
      ticker.delete(mixer);
    };
  },

  async stop() {
    for (const { terminal } of entries.values()) terminal.checkpoint(true);
    await Promise.all([graph.stop(), ...closing, ...[...entries.keys()].map((id) => calls.close(id))]);
  },
};

const rpc = new Rpc<SignallingCalls>(parentPort, calls);
