/** An outgoing leg that may yet carry the call. */
import { isEmergency } from "../../routing/emergency.js";
import type { CallParams } from "../../routing/types.js";
import { withHeaders } from "../../sip/compose.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import { setLimit } from "../behaviours/duration.js";
import { setAccount } from "../legs/accounts.js";
import { OutgoingSipLeg } from "../legs/outgoing.js";
import { setRates } from "../legs/rates.js";
import type { Call, Invitation, OutgoingLeg } from "../model.js";
import type { Destination } from "../naps/destination.js";
import { isViable, type DialTarget } from "./destinations.js";
import { profileOf } from "./fork.js";

export interface Branch {
  readonly leg: OutgoingLeg;
  readonly target: DialTarget;
  /** The NAP's further addresses. */
  readonly others: readonly Destination[];
  /** Its part of the call's Max-Breadth, or 0 if it rings alone. */
  readonly breadth: number;
  /** What its INVITE is to carry, until that is sent. */
  invitation: Invitation | undefined;
  isSent: boolean;
}

/** Counts the leg against its NAP's limits, if it may go ahead. */
function admit(target: DialTarget, now: number): boolean {
  const { nap, attempt } = target;
  if (!isViable(target)) return false;
  return isEmergency(attempt.call) || nap.state.limits.admit(nap.settings, "outgoing", nap.congestionPeriod, now);
}

/** Makes the leg, unless its NAP cannot take it. Nothing is sent yet. */
export function openBranch(
  call: Call,
  configuration: ActiveConfiguration,
  target: DialTarget,
  params: CallParams,
  breadth: number,
): Branch | undefined {
  const { attempt, nap, destination } = target;
  if (!admit(target, call.core.clock.monotonic())) return undefined;
  const [first, ...others] = destination ? [destination] : nap.state.health.hops().map((hop) => ({ hop }));
  if (!first) return undefined;
  params.nap = nap.name;
  const leg = new OutgoingSipLeg(call, nap, params, first);
  if (attempt.seconds !== undefined) setLimit(leg, attempt.seconds);
  if (attempt.account) setAccount(leg, attempt.account);
  setRates(leg, attempt);
  leg.route = attempt.route.name;
  leg.columns = attempt.route.custom_attributes;
  leg.profile = profileOf(target, configuration);
  return { leg, target, others, breadth, invitation: undefined, isSent: false };
}

/** Does nothing unless the branch has an INVITE ready. */
export function sendInvite(branch: Branch): void {
  const { leg, invitation, others, breadth } = branch;
  if (!invitation) return;
  branch.invitation = undefined;
  branch.isSent = true;
  if (breadth === 0) return leg.start(invitation, others);
  leg.start({ ...invitation, content: withHeaders(invitation.content, `Max-Breadth: ${breadth}\r\n`) }, others);
}
