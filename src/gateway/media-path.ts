/** How session descriptions get from one leg to another. */
import type { Cause } from "../routing/causes.js";
import { NOTHING, type Content } from "../sip/compose.js";
import type { Dialog } from "../sip/dialog.js";
import type { Message } from "../sip/message.js";
import { filterCodecs, sdpOf, withSdp } from "../sip/sdp.js";
import { andThen, type Eventually } from "../util/async.js";
import type { Leg, MediaPath } from "./model.js";
import { causeWith } from "./reasons.js";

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
  const refuse = ({ nap, profile }: Leg) => {
    const { name, codecs } = profile.settings;
    const allowed = `the profile "${name}" of "${nap.name}" allows (${codecs.join(", ")})`;
    throw new Refusal(causeWith("incompatible_media", `the offer of "${from.nap.name}" has no codec that ${allowed}`));
  };
  const { call } = from;
  return andThen(
    call.media.offer(from, to, filterCodecs(sdp, from.profile.codecs) ?? refuse(from)),
    (offer) => filterCodecs(offer, to.profile.codecs) ?? andThen(call.media.withdraw?.(from, to), () => refuse(to)),
  );
}

/** After a transfer, the two parties' sessions began with different m= lines and payload types. */
function fittedOffer(from: Leg, to: Leg, sdp: string, { state, offerAnswer }: Dialog): Eventually<string> {
  return andThen(allowedOffer(from, to, sdp), (offer) => offerAnswer.layout.fitOffer(offer, state.localSdp));
}

/** The SDP of `from` as it is to be sent to `to`. */
export function carrySdp(sdp: string, role: "offer" | "answer", from: Leg, to: Leg): Eventually<string> {
  const { media, notes } = from.call;
  const isTransferred = notes.is_transferred === true;
  if (role === "offer")
    return isTransferred && to.dialog ? fittedOffer(from, to, sdp, to.dialog) : allowedOffer(from, to, sdp);
  return media.answer(from, to, isTransferred && from.dialog ? from.dialog.offerAnswer.layout.restoreAnswer(sdp) : sdp);
}

export function bodyOf(message: Message): Content {
  const { body } = message;
  return body === "" ? NOTHING : { body, type: message.get("content-type") ?? "application/octet-stream" };
}

/** The body of `message`, which came from `from`, as it is to be sent to `to`. */
export function carry(message: Message, role: "offer" | "answer", from: Leg, to: Leg): Eventually<Content> {
  const content = bodyOf(message);
  const sdp = sdpOf(message);
  return sdp === "" ? content : andThen(carrySdp(sdp, role, from, to), (carried) => withSdp(content, carried));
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
