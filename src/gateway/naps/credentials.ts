import { Challenge } from "../../sip/digest.js";
import type { Message } from "../../sip/message.js";
import type { ActiveNap } from "./active-nap.js";

/** Answers the challenges to one request: each kind once, or again if only its nonce was stale. */
export class Credentials {
  private readonly challenges = new Map<string, Challenge>();
  private readonly answered: string[] = [];

  constructor(private readonly nap: ActiveNap) {
    const reused = nap.settings.sip_cfg.authentication_parameters.reuse_challenge ? nap.state.challenge : undefined;
    if (reused) this.challenges.set(reused.header, reused);
  }

  /** Whether the request is worth sending again, with `headers`. */
  accepts(response: Message): boolean {
    const challenge = this.nap.challengeIn(response);
    if (!challenge || this.answered.length >= 3 || (this.answered.includes(challenge.header) && !challenge.isStale))
      return false;
    this.answered.push(challenge.header);
    this.challenges.set(challenge.header, challenge);
    return true;
  }

  headers(method: string, uri: string): string {
    let lines = "";
    for (const challenge of this.challenges.values()) lines += challenge.answer(method, uri);
    return lines;
  }
}
