/** Tells one party, by a re-INVITE of our own, of SDP that the other has already put in force. */
import { cause } from "../../routing/causes.js";
import type { Message } from "../../sip/message.js";
import { answerFrom, areEquivalent, haveSameDestinations } from "../../sip/sdp-answer.js";
import { sdpOf } from "../../sip/sdp.js";
import { andThen, type Eventually } from "../../util/async.js";
import { glareDelay } from "../legs/session-timer.js";
import { carrySdp } from "../media-path.js";
import type { Leg, Outcome } from "../model.js";

/** Bounds glare, and parties that move with every answer. */
const MOST_TRIES = 16;

const answeredDialog = (leg: Leg) => (leg.state === "answered" ? leg.dialog : undefined);

/** A Refusal by the media path ends the call, as the parties then cannot agree on a session. */
export function reoffer(from: Leg, to: Leg, tries = 0): Eventually<void> {
  const { call } = from;
  const source = answeredDialog(from);
  const target = answeredDialog(to);
  if (!source || !target) return;
  if (tries >= MOST_TRIES) return call.log("warn", `A party was not told of the other's new SDP in ${tries} tries`);

  const again = () => reoffer(from, to, tries + 1);
  const later = () => void call.after(glareDelay(to), again);
  const withdrawAndRetry = () => andThen(call.media.withdraw?.(from, to), later);
  if (to.session.afterAck(again)) return;
  if (to.session.isBusy || source.offerAnswer.requester) return later();

  // The call goes on only if what `to` still sends can reach `from`.
  const refused = (offer: string) => {
    const { localSdp, remoteSdp } = target.state;
    const answer = haveSameDestinations(offer, localSdp) ? answerFrom(remoteSdp, offer) : undefined;
    if (answer === undefined) return call.hangUp(cause("incompatible_media"));
    return takeAnswer(answer, haveSameDestinations);
  };
  // The answer may move the audio too, and `from` has not seen it.
  const takeAnswer = (answer: string, isKnown: typeof areEquivalent) =>
    andThen(carrySdp(answer, "answer", to, from), (carried) => {
      if (!isKnown(carried, source.state.localSdp)) return reoffer(to, from, tries + 1);
    });
  const answered = (offer: string, status: number, response: Message | undefined) => {
    if (!answeredDialog(from) || !answeredDialog(to)) return;
    if (status === 491) return withdrawAndRetry();
    const answer = response && status < 300 ? sdpOf(response) : "";
    return answer === "" ? refused(offer) : takeAnswer(answer, areEquivalent);
  };
  return andThen(carrySdp(source.state.remoteSdp, "offer", from, to), (offer) => {
    if (!answeredDialog(to)) return;
    if (to.session.isBusy) return withdrawAndRetry();
    const outcome: Outcome = (status, response) => call.emit(() => answered(offer, status, response));
    to.session.send("INVITE", { body: offer }, outcome);
  });
}
