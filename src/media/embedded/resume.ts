/** Puts a saved session's terminals, links, mixers and recordings into a new media thread. */
import type { KeyHandlers } from "./protocol.js";
import { restoreSettings, restoreSide, type SavedSide, type Side } from "./side.js";
import type { MediaThread } from "./thread.js";

export interface Resumption {
  readonly thread: MediaThread;
  /** It is filled in, also with the terminals that did open if another cannot. */
  readonly sides: Map<number, Side>;
  handlersOf(partyId: number): KeyHandlers;
}

/** Every port is asked for before the first wait, so that no new call takes one. */
async function reopen(saved: readonly SavedSide[], into: Resumption): Promise<void> {
  const opening = saved.flatMap((savedSide) => {
    const side = restoreSide(savedSide);
    into.sides.set(savedSide.id, side);
    return savedSide.terminals.map(async (each) => {
      const terminal = await into.thread.reopen(each, into.handlersOf(savedSide.id));
      terminal.settings = restoreSettings(each);
      side.terminals.set(each.index, terminal);
      if (each.isAudio) side.audio = terminal;
    });
  });
  await Promise.allSettled(opening);
  await Promise.all(opening);
}

async function link({ thread, sides }: Resumption): Promise<void> {
  const configured = [...sides].flatMap(([partyId, side]) => {
    const other = side.peerId === undefined ? undefined : sides.get(side.peerId);
    // Its last peer may have been joined to another party since.
    const peers = other?.peerId === partyId ? other.terminals : undefined;
    return [...side.terminals].flatMap(([index, terminal]) =>
      terminal.settings ? [thread.configure(terminal, terminal.settings, peers?.get(index)?.id)] : [],
    );
  });
  await Promise.all(configured);
}

async function joinRooms(saved: readonly SavedSide[], { thread, sides }: Resumption): Promise<void> {
  for (const { id, room } of saved) {
    const side = sides.get(id);
    if (!room || !side?.audio) continue;
    side.room = room;
    await thread.rpc.call("join", { id: side.audio.id, room: room.name, isMuted: room.isMuted });
  }
}

async function record(saved: readonly SavedSide[], { thread, sides }: Resumption): Promise<void> {
  for (const { id, recording } of saved) {
    if (recording?.partyIds[0] !== id) continue;
    // A recording ends when any of its parties leaves it.
    const staying = saved.filter((side) => side.recording?.path === recording.path);
    if (staying.length < recording.partyIds.length) continue;
    const recorded = recording.partyIds.flatMap((partyId) => sides.get(partyId) ?? []);
    for (const side of recorded) {
      side.recorded = side.audio;
      side.recording = recording;
    }
    const ids = recorded.flatMap(({ audio }) => audio?.id ?? []);
    await thread.rpc.call("record", { ids, path: recording.path, isResumed: true });
  }
}

export async function resumeSides(saved: readonly SavedSide[], into: Resumption): Promise<void> {
  await reopen(saved, into);
  await link(into);
  await joinRooms(saved, into);
  await record(saved, into);
}
