/** Which of the branches that ring together the caller hears: the first with early media, for as long as it lasts. */
import { sdpOf } from "../../sip/sdp.js";
import type { CallEvent, Leg } from "../model.js";

export type Progress = Extract<CallEvent, { type: "progress" }>;

const hasSdp = ({ response }: Progress) => sdpOf(response) !== "";

export class EarlyMedia {
  private heard: Leg | undefined;
  /** What each branch would have the caller hear. */
  private readonly latest = new Map<Leg, Progress>();

  /** Whether the response goes to the caller. Even a 180 of another branch would make it ring over what it hears. */
  admits(progress: Progress): boolean {
    const { leg } = progress;
    const earlier = this.latest.get(leg);
    if (hasSdp(progress) || !earlier || !hasSdp(earlier)) this.latest.set(leg, progress);
    if (hasSdp(progress)) this.heard ??= leg;
    return this.heard === undefined || this.heard === leg;
  }

  /** If the caller was hearing the leg that has ended, gives the response of another that takes its place. */
  release(ended: Leg): Progress | undefined {
    this.latest.delete(ended);
    if (ended !== this.heard) return undefined;
    this.heard = undefined;
    const ringing = [...this.latest.values()].filter(({ leg }) => leg.state === "setup");
    return ringing.find(hasSdp) ?? ringing.find(({ response }) => response.status === 180) ?? ringing[0];
  }
}
