/** Ends a call one of whose parties has vanished without a BYE. */
import { agreedAudio, readStreams } from "../../media/description.js";
import type { Measurements } from "../../media/engine.js";
import { every, type Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import type { Call, Leg } from "../model.js";
import { causeWith } from "../reasons.js";

const CHECKS_PER_TIMEOUT = 4;

/** On hold either party may fall silent (RFC 3264 §5.1), and so may one that receives a fax. */
function shouldSpeak({ state, dialog }: Leg): boolean {
  if (state !== "answered" || !dialog) return false;
  const ours = readStreams(dialog.state.localSdp);
  const theirs = readStreams(dialog.state.remoteSdp);
  const index = agreedAudio(ours, theirs);
  return [ours, theirs].every((streams) => streams[index]?.direction === "sendrecv");
}

/** `measure` gives nothing while the engine cannot be asked, and that is not held against the party. */
export function watchMedia(call: Call, measure: (leg: Leg) => Promise<Measurements | undefined>): Timer | undefined {
  const timeout = milliseconds(call.configuration.settings.media.dead_media_timeout);
  if (timeout === 0) return undefined;
  const { clock } = call.core;
  const heard = new WeakMap<Leg, { signs: number; at: number }>();
  const check = async (leg: Leg) => {
    const now = clock.monotonic();
    const signs = (await measure(leg))?.signsOfLife;
    const last = heard.get(leg);
    if (signs === undefined || !shouldSpeak(leg)) heard.delete(leg);
    else if (signs !== last?.signs) heard.set(leg, { signs, at: now });
    else if (now - last.at >= timeout) {
      call.log("info", `The call is ended: no audio comes from ${leg.nap.name}`);
      call.hangUp(causeWith("data_path_not_available", `no audio came from "${leg.nap.name}"`));
    }
  };
  const timer = every(clock, Math.max(100, timeout / CHECKS_PER_TIMEOUT), () => {
    // It has been left to the next process.
    if (!call.core.calls.get(call.id)) return timer.cancel();
    for (const leg of call.legs) void check(leg);
  });
  return timer;
}
