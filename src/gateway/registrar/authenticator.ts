/** Checks the passwords of requests, and throttles, counts and logs the wrong ones. */
import type { Content } from "../../sip/compose.js";
import { answersChallenge, Challenger, rejectsPassword } from "../../sip/digest.js";
import type { Message } from "../../sip/message.js";
import { canonical } from "../../util/addresses.js";
import { steadyTime } from "../../util/clock.js";
import { objectOf } from "../../util/json.js";
import type { Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";
import { PasswordThrottle, type Claimant } from "./password-throttle.js";

type Refusal = [status: number, content?: Content];

/** Not 403, after which a phone with the right password would not try again (RFC 3261 §21.4.4). */
const THROTTLED: Refusal = [503, { headers: "Retry-After: 30\r\n" }];
const LONGEST_LOGGED_USER = 128;

function algorithmsOf({ settings }: ActiveNap): string[] {
  const { algorithm } = settings.sip_cfg.authentication_parameters;
  return algorithm === "both" ? ["SHA-256", "MD5"] : [algorithm];
}

/** Many phones send user@domain as their digest user. It is the same user, with the same allowance of guesses. */
function withoutRealm(name: string, realm: string): string {
  const at = name.lastIndexOf("@");
  const host = name.slice(at + 1).replace(/^\[(.*)\]$/, "$1");
  return at > 0 && canonical(host) === canonical(realm) ? name.slice(0, at) : name;
}

export class Authenticator implements Service {
  private readonly challenger: Challenger;
  private readonly throttle: PasswordThrottle;
  private readonly counts = { wrong_password_cnt: 0, throttled_password_cnt: 0 };
  private lastThrottled = { at: -Infinity, address: "" };

  constructor(private readonly core: Pick<Core, "clock" | "context" | "bindings">) {
    this.challenger = new Challenger(steadyTime(core.clock));
    this.throttle = new PasswordThrottle(core.clock, core.bindings);
  }

  /** Undefined if the request has the password that `passwordOf` gives for its user. */
  check(
    request: Message,
    nap: ActiveNap,
    { realm, source }: Omit<Claimant, "user">,
    passwordOf: (user: string) => string | undefined,
  ): Refusal | undefined {
    let tried: Claimant | undefined;
    // This is asked only once the nonce has proved the address, so a forged source gets nobody throttled or banned.
    const unlessThrottled = (name: string) => {
      const user = passwordOf(name) === undefined ? withoutRealm(name, realm) : name;
      const claimant = { realm, user, source };
      tried = this.admits(claimant) ? claimant : undefined;
      return tried && passwordOf(user);
    };
    const verdict = this.challenger.verify(request, source.address, realm, algorithmsOf(nap), unlessThrottled);
    if (verdict !== "forbidden" && "challenge" in verdict) return [401, { headers: verdict.challenge }];
    if (!tried) return THROTTLED;
    if (verdict === "forbidden") {
      this.noteWrong("Wrong SIP password", request, nap, tried);
      return [403];
    }
    this.throttle.noteRight(tried);
    return undefined;
  }

  /** Undefined if a REGISTER may go to its registrar, which sees only our address and so cannot throttle by source. */
  checkForwarding(register: Message, claimant: Claimant): Refusal | undefined {
    return !answersChallenge(register) || this.admits(claimant) ? undefined : THROTTLED;
  }

  /** The line is not the one for fail2ban, since no nonce of ours has proved the address. */
  noteForwarded(register: Message, response: Message, nap: ActiveNap, claimant: Claimant): void {
    if (!answersChallenge(register)) return;
    if (response.status < 300) this.throttle.noteRight(claimant);
    else if (rejectsPassword(response)) this.noteWrong("The registrar refused a SIP password", register, nap, claimant);
  }

  report({ details, conditions }: Report): void {
    details.sip = { ...objectOf(details.sip), ...this.counts };
    const { at, address } = this.lastThrottled;
    if (this.core.clock.monotonic() - at >= QUIET_MILLISECONDS) return;
    const message = `Too many wrong SIP passwords: requests are being refused, first from ${address}`;
    conditions.push({ type: "wrong_passwords", severity: "minor", subject: "sip", message });
  }

  private admits(claimant: Claimant): boolean {
    if (this.throttle.allows(claimant)) return true;
    this.counts.throttled_password_cnt++;
    const at = this.core.clock.monotonic();
    const isNew = at - this.lastThrottled.at >= QUIET_MILLISECONDS;
    this.lastThrottled = { at, address: isNew ? claimant.source.address : this.lastThrottled.address };
    return false;
  }

  /** Operators' fail2ban filters depend on the message, and on `address` being a field of the line. */
  private noteWrong(message: string, { method }: Message, nap: ActiveNap, claimant: Claimant): void {
    const { realm, user, source } = claimant;
    this.counts.wrong_password_cnt++;
    this.throttle.noteWrong(claimant);
    const fields = {
      address: source.address,
      method,
      nap: nap.name,
      realm,
      user: user.slice(0, LONGEST_LOGGED_USER),
    };
    this.core.context.log("warn", message, fields);
  }
}
