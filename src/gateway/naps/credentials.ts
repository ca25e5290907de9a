import { Challenge, rejectsPassword } from "../../sip/digest.js";
import type { Message } from "../../sip/message.js";
import type { ActiveNap } from "./active-nap.js";

const MOST_ANSWERS = 6;

const refusals = new WeakSet<Message>();

/** Whether this response turned down credentials that we sent. A 403 alone does not tell. */
export const refusesCredentials = (response: Message): boolean => refusals.has(response);

/** Answers the challenges to one request, from any proxies and in any order (RFC 3261 §22.3). */
export class Credentials {
  /** By who asks. */
  private readonly challenges = new Map<string, Challenge>();
  /** Who asked in the response before. To be asked by them again at once means that the password is wrong. */
  private lastAsker: string | undefined;
  private answers = 0;

  constructor(private readonly nap: ActiveNap) {
    const reused = nap.settings.sip_cfg.authentication_parameters.reuse_challenge ? nap.state.challenge : undefined;
    if (reused) this.challenges.set(reused.asker, reused);
  }

  /** Whether the request is worth sending again, with `headers`. It should see every failure of the request. */
  accepts(response: Message): boolean {
    const challenge = this.nap.challengeIn(response);
    const isRefusal = challenge?.asker === this.lastAsker && !challenge?.isStale;
    this.lastAsker = challenge?.asker;
    if (!challenge || isRefusal || ++this.answers > MOST_ANSWERS) {
      if (this.challenges.size > 0 && rejectsPassword(response)) refusals.add(response);
      return false;
    }
    this.challenges.set(challenge.asker, challenge);
    return true;
  }

  headers(method: string, uri: string): string {
    let lines = "";
    for (const challenge of this.challenges.values()) lines += challenge.answer(method, uri);
    return lines;
  }
}
