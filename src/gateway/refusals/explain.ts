/** Why a request was refused, in an operator's words. */
import type { ActiveNap } from "../naps/active-nap.js";
import type { Explanation } from "./nearest.js";

export type Reason =
  "unknown_source" | "overload" | "unauthorized" | "invalid" | "malformed" | "registration" | "no_route" | "limit";

export interface Refusal {
  readonly reason: Reason;
  readonly status: number;
  /** The NAP that sent it, if that is known. */
  readonly nap?: ActiveNap;
  /** What is wrong, where the status does not tell. */
  readonly problem?: string;
  /** The attribute of the NAP that `problem` comes from. */
  readonly setting?: string;
}

const PASSWORD = "sip_cfg.authentication_parameters";

const EXPLANATIONS: Readonly<Record<string, Explanation>> = {
  "overload 503": { why: "the gateway is overloaded, or has its maximum of calls" },
  "unauthorized 401": {
    why: "it is asked for a password, and does not give one",
    setting: "sip_cfg.accept_only_authorized_users",
  },
  "unauthorized 403": { why: "its user or password is wrong", setting: PASSWORD },
  "unauthorized 503": { why: "it has given too many wrong passwords", setting: PASSWORD },
  "invalid 400": { why: "its Request-URI, Max-Forwards or Session-Expires cannot be read" },
  "invalid 405": {
    why: "its method is not taken outside a call (SUBSCRIBE, NOTIFY and MESSAGE need messaging.routes)",
  },
  "invalid 415": { why: "its body is compressed" },
  "invalid 416": { why: "its Request-URI is not sip, sips or tel" },
  "invalid 420": { why: "it requires an extension that is unknown, or off in the profile", setting: "default_profile" },
  "invalid 421": { why: "the profile requires PRACK, which it does not offer", setting: "default_profile" },
  "invalid 422": { why: "its session interval is below the profile's minimum", setting: "default_profile" },
  "invalid 483": { why: "its Max-Forwards has run out, perhaps in a loop" },
  "registration 401": { why: "it is asked for a password, and does not give one" },
  "registration 403": { why: "its user or password is wrong" },
  "registration 423": { why: "it asks to register for less than the domain's minimum" },
  "registration 500": { why: "it is older than the registration that it would renew" },
  "registration 503": { why: "the domain is full, or too many wrong passwords were given" },
};

export function explain({ reason, status, nap, problem, setting: cause }: Refusal): Explanation {
  const known = problem === undefined ? EXPLANATIONS[`${reason} ${status}`] : { why: problem, setting: cause };
  const { why, setting } = known ?? { why: `it is not a valid request (${status})` };
  return nap ? { why: `it is from NAP ${nap.name}, but ${why}`, nap: nap.name, setting } : { why };
}
