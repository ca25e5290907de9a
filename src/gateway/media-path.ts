/** How session descriptions get from one leg to another. */
import { cause, type Cause } from "../routing/causes.js";
import { NOTHING, type Content } from "../sip/compose.js";
import type { Message } from "../sip/message.js";
import { filterCodecs, splitSdp } from "../sip/sdp.js";
import { andThen, type Eventually } from "../util/async.js";
import type { Leg, MediaPath } from "./model.js";

/** Thrown to refuse an offer or an answer. */
export class Refusal extends Error {
  constructor(readonly why: Cause) {
    super(why.name);
  }
}

/** Audio goes straight between the peers. */
export const DIRECT_MEDIA: MediaPath = { offer: (_from, _to, sdp) => sdp, answer: (_from, _to, sdp) => sdp };

/** The codecs of `to` apply last, since a media engine may add some that it transcodes to. */
function allowedOffer(from: Leg, to: Leg, sdp: string): Eventually<string> {
  const refuse = () => {
    throw new Refusal(cause("incompatible_media"));
  };
  const { call } = from;
  return andThen(
    call.media.offer(from, to, filterCodecs(sdp, from.profile.codecs) ?? refuse()),
    (offer) => filterCodecs(offer, to.profile.codecs) ?? andThen(call.media.withdraw?.(from, to), refuse),
  );
}

/** The body of `message`, which came from `from`, as it is to be sent to `to`. */
export function carry(message: Message, role: "offer" | "answer", from: Leg, to: Leg): Eventually<Content> {
  const { body } = message;
  if (body === "") return NOTHING;
  const type = message.get("content-type") ?? "application/octet-stream";
  const parts = splitSdp(body, type);
  if (!parts) return { body, type };
  const sdp = role === "offer" ? allowedOffer(from, to, parts.sdp) : from.call.media.answer(from, to, parts.sdp);
  return andThen(sdp, (carried) => ({ body: parts.before + carried + parts.after, type }));
}

/** Runs `end`, which ends `leg`, after any busy or disconnect tone. */
export function afterTone(leg: Leg, end: () => void): Eventually<void> {
  const { media } = leg.call;
  return media.part ? media.part(leg, end) : end();
}

/** Runs `refused` in place of `next` if `work` ends in a Refusal. */
export function unlessRefused<T>(
  work: () => Eventually<T>,
  next: (value: T) => Eventually<void>,
  refused: (why: Cause) => Eventually<void>,
): Eventually<void> {
  const failed = (error: unknown) => {
    if (error instanceof Refusal) return refused(error.why);
    throw error;
  };
  let value: Eventually<T>;
  try {
    value = work();
  } catch (error) {
    return failed(error);
  }
  return value instanceof Promise ? value.then(next, failed) : next(value);
}
