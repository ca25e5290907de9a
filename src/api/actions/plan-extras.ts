/** The parts of a plan that look beyond the configurations: at the history, and at the network. */
import { demand, may, type Actor } from "../../access/rights.js";
import { describeDrift, findDriftInSteps } from "../../deploy/drift.js";
import { activeConfiguration } from "../../deploy/revisions.js";
import { hostsOf } from "../../runtime/naps.js";
import { isUsable, type Plan } from "../../runtime/plan.js";
import type { Probe } from "../../runtime/runtime.js";
import type { Nap } from "../../../schemas/nap.js";
import type { Element } from "../../tree/element.js";
import { Failure } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { byName } from "../../util/maps.js";
import { inTurns } from "../../util/steps.js";
import type { Services } from "../request.js";
import { COUNT, listWith, replyWith, SWITCH, TEXT } from "./action.js";
import { CHANGES, changesBetween } from "./configurations.js";

const MOST_PROBED_HOSTS = 500;

export const DRIFT = replyWith({
  applied_revision: COUNT,
  activations: listWith(replyWith({ revision: COUNT, user: TEXT, time: TEXT, reason: TEXT, message: TEXT })),
  changes: { ...CHANGES, description: "From the last apply to what the system runs." },
  overwritten: { ...SWITCH, description: "Applying would change something that these changed." },
});

export async function driftReply(
  root: Element,
  system: string,
  source: Element,
  actor: Actor,
): Promise<JsonObject | undefined> {
  const drift = may(actor, "system") ? await inTurns(findDriftInSteps(root, system, source)) : undefined;
  const active = activeConfiguration(root, system);
  if (!drift || !active) return undefined;
  return {
    applied_revision: drift.applied.revision,
    activations: drift.activations.map(({ revision, user, time, reason, message }) => ({
      revision,
      user,
      time,
      reason,
      message,
    })),
    changes: await changesBetween(drift.content, active, actor),
    overwritten: drift.isOverwritten,
  };
}

export async function refuseDrift(root: Element, system: string, source: Element): Promise<void> {
  const drift = await inTurns(findDriftInSteps(root, system, source));
  if (!drift?.isOverwritten) return;
  const message = `It would overwrite what has changed on ${system} since the last apply: ${describeDrift(drift)}`;
  throw new Failure(409, `${message}. Nothing was changed`);
}

export const PROBES = listWith(
  replyWith({ nap: TEXT, address: TEXT, answered: SWITCH, "status?": COUNT, "milliseconds?": COUNT, "problem?": TEXT }),
);

/** It has the gateway send packets to addresses of the sender's choice, as an activation does. */
export const demandRightToProbe = (actor: Actor): void => demand(actor, "system", "Read/Write");

const reachOf = (nap: Nap | undefined) =>
  nap && isUsable(nap) && JSON.stringify([hostsOf(nap), nap.sip_cfg.proxy_port_type, nap.sip_transport_servers]);

/** Probes the NAPs that are new, newly enabled, or at other addresses. */
export async function probeChanges({ deployer, host }: Services, plan: Plan): Promise<Probe[]> {
  const known = byName(deployer.active.plan.naps);
  const naps = plan.naps.filter((nap) => isUsable(nap) && reachOf(nap) !== reachOf(known.get(nap.name)));
  const hosts = naps.flatMap(hostsOf).length;
  if (hosts > MOST_PROBED_HOSTS)
    throw new Failure(422, `A plan probes at most ${MOST_PROBED_HOSTS} hosts, and this one has ${hosts} to probe`);
  return host.probe({ ...plan, naps, routing: { ...plan.routing, routes: [] } });
}
