/** A call's audio in the embedded engine, as the journal of calls keeps it. */
import type { EmbeddedSession } from "../../media/embedded/session.js";
import type { SavedSide } from "../../media/embedded/side.js";
import { cause } from "../../routing/causes.js";
import { messageOf } from "../../util/failure.js";
import { parseOwn } from "../../util/json.js";
import type { Call } from "../model.js";
import type { Engines } from "./engines.js";

export const SAVED_MEDIA_VERSION = 1;

export interface SavedMedia {
  readonly version: number;
  readonly sides: readonly SavedSide[];
  /** What the route asked for that still matters after the answer. */
  readonly asked?: { readonly recorded: readonly string[]; readonly disconnectTone: string };
  readonly joined: { readonly legIds: readonly number[]; readonly isNew: boolean };
  readonly recordings: number;
}

/** Undefined if another release wrote it in a form that this one does not know. */
export function readSavedMedia(text: string): SavedMedia | undefined {
  const saved = parseOwn<SavedMedia>(text);
  return saved.version === SAVED_MEDIA_VERSION ? saved : undefined;
}

export function endUnresumed(call: Call, why: string): void {
  if (call.legs.length === 0) return;
  call.log("warn", `The call is ended, since its audio cannot go on after the restart: ${why}`);
  call.hangUp(cause("sync_drop"));
}

/** An engine whose session is the saved one by the time that anybody gets it. A failure ends the call. */
export async function resumingEngine(engines: Engines, call: Call, saved: SavedMedia) {
  // Legs that were not answered have not come back.
  const sides = saved.sides.filter((side) => side.agreed.length > 0 && call.legs.some(({ id }) => id === side.id));
  const isAgreed = sides.length === call.legs.length;
  const failed = (error: unknown) => {
    // The gateway is stopping again. Without a session, the journal keeps what it had.
    if (!call.isFinished && !call.core.calls.get(call.id)) throw error;
    endUnresumed(call, messageOf(error));
  };
  const engine = await engines.embedded();
  return {
    async open(callId: string, onLost: () => void): Promise<EmbeddedSession> {
      const session = engine.open(callId, onLost);
      if (isAgreed) await session.resume(sides).catch(failed);
      else endUnresumed(call, "its first offer had no answer yet");
      return session;
    },
  };
}
