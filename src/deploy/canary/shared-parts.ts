/** What a gateway has only one of, so that a canary cannot have its own. */
import { isDeepStrictEqual } from "node:util";
import { isWatched } from "../../routing/quality.js";
import type { Plan } from "../../runtime/plan.js";
import { addressOfRecord } from "../../runtime/naps.js";
import type { Fault } from "../../util/failure.js";

type Parts = Readonly<Record<string, (plan: Plan) => unknown>>;

/** The canary's calls would depend on these, and meet those of the plan in force. */
const NEEDED: Parts = {
  listeners: (plan) => plan.listeners,
  "registration domains": (plan) => plan.domains,
  "cluster settings": (plan) => plan.routing.settings.cluster,
  "RADIUS settings": (plan) => plan.lookUps.radius,
  "DNS groups": (plan) => plan.lookUps.dnsGroups,
  "LDAP servers": (plan) => plan.lookUps.ldap,
  "number registries": (plan) => plan.lookUps.registries,
  "STIR/SHAKEN settings": ({ stir, routing, naps }) => [
    stir,
    routing.settings.stir_shaken,
    naps.some((nap) => nap.stir_shaken.verify),
    naps.flatMap((nap) => nap.stir_shaken.certificate_url || []),
  ],
};

const DEFERRED: Parts = {
  // The standard layouts have charges only while there are decks.
  "call records": ({ routing }) => [routing.settings.cdr, routing.decks !== undefined],
  "call history": (plan) => plan.routing.settings.history,
  "call traces": ({ routing: { settings } }) => [settings.call_trace, settings.hep],
  "the SNMP agent": (plan) => plan.routing.settings.snmp_agent,
  syslog: (plan) => plan.syslog,
  "quality thresholds and test calls": ({ naps }) => naps.filter(isWatched).map(({ name, quality }) => [name, quality]),
  live_calls: (plan) => plan.routing.settings.live_calls,
  maximum_calls: (plan) => plan.routing.settings.maximum_calls,
  batch_delay: (plan) => plan.routing.settings.batch_delay,
  overload_delay: (plan) => plan.routing.settings.overload_delay,
  "messaging routes and limits": ({ naps }) =>
    naps.filter((nap) => nap.messaging.routes.length > 0).map(({ name, messaging }) => [name, messaging]),
  "limits that hold for the cluster": ({ naps }) =>
    naps.flatMap(({ name, call_rate_limiting: limits }) => (limits.scope === "cluster" ? [name, limits] : [])),
  "registrations at NAPs": ({ naps }) =>
    naps
      .filter((nap) => addressOfRecord(nap) !== "")
      .map(({ sip_cfg: sip }) => [sip.registration_parameters, sip.authentication_parameters, sip.proxy_address]),
};

export function checkSharedParts(inForce: Plan, canary: Plan, system: string): { errors: Fault[]; warnings: Fault[] } {
  const changed = (parts: Parts, say: (name: string) => string) =>
    Object.entries(parts)
      .filter(([, partOf]) => !isDeepStrictEqual(partOf(inForce), partOf(canary)))
      .map(([name]) => ({ path: `/systems/${system}/canary`, message: say(name) }));
  return {
    errors: changed(
      NEEDED,
      (name) =>
        `A canary cannot try a change of ${name}, which all calls share. Activate that first, with confirm_within`,
    ),
    warnings: changed(DEFERRED, (name) => `The change of ${name} is not tried, and takes effect only on promotion`),
  };
}
