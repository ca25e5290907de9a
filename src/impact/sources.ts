/** Which addresses and listeners are a NAP's. */
import type { ImpactChange } from "../../schemas/impact.js";
import type { Nap } from "../../schemas/nap.js";
import { listenersOf } from "../runtime/naps.js";
import { isUsable, type Plan } from "../runtime/plan.js";
import { bracketed } from "../util/addresses.js";
import { equal, listOf, textOf, type Json, type JsonObject } from "../util/json.js";
import { byName } from "../util/maps.js";
import { NAP_SETTINGS, runsOwnCode } from "./doubts.js";
import { valueOf } from "./known.js";
import { ANY_NUMBER } from "./sets/describe.js";

const SETTINGS = NAP_SETTINGS.filter(({ role }) => role === "source");

function sourceOf(nap: Nap, plan: Plan): JsonObject {
  const listeners = listenersOf(nap, plan.listeners).map(
    ({ server }) => `${server.transport} ${bracketed(server.address)}:${server.port}`,
  );
  return {
    ...Object.fromEntries(SETTINGS.map((setting) => [setting.keys.at(-1) ?? "", valueOf(nap, setting)] as const)),
    nap_sip_acls: [...new Set(nap.sip_cfg.nap_sip_acls)].sort(),
    listeners: listeners.sort(),
    // Among NAPs at one address, one that names its listeners wins.
    names_listeners: nap.sip_transport_servers.length > 0,
  };
}

const sourcesOf = (plan: Plan) => new Map(plan.naps.filter(isUsable).map((nap) => [nap.name, sourceOf(nap, plan)]));

function addressesIn(source: JsonObject | undefined): string {
  const own = source?.proxy_address ? [`${bracketed(textOf(source.proxy_address))}:${textOf(source.proxy_port)}`] : [];
  return [...own, ...listOf(source?.nap_sip_acls).map(textOf)].join(", ") || "no address of its own";
}

const shown = (value: Json | undefined) => JSON.stringify(value);

function changeOf(nap: string, before: JsonObject | undefined, after: JsonObject | undefined): ImpactChange {
  const keys = Object.keys({ ...before, ...after }).filter((key) => !equal(before?.[key], after?.[key]));
  const differing = (source: JsonObject | undefined) =>
    source ? { settings: Object.fromEntries(keys.map((key) => [key, source[key]])) } : {};
  const edits = keys.map((key) => `${key} was ${shown(before?.[key])}, and is now ${shown(after?.[key])}`);
  let message = edits.join("; ");
  if (!before) message = `it is now in use, with ${addressesIn(after)}`;
  if (!after) message = `it is no longer in use, with ${addressesIn(before)}`;
  const example = { call_params: { nap, called: "" } };
  return {
    kind: "source",
    nap,
    called: ANY_NUMBER,
    message,
    before: differing(before),
    after: differing(after),
    example,
  };
}

export function sourceChanges(before: Plan, after: Plan): ImpactChange[] {
  const old = sourcesOf(before);
  const now = sourcesOf(after);
  return [...new Set([...now.keys(), ...old.keys()])]
    .filter((nap) => !equal(old.get(nap), now.get(nap)))
    .map((nap) => changeOf(nap, old.get(nap), now.get(nap)));
}

/** Between NAPs that claim a request equally, the order of their names decides. */
function mayTie({ name, sip_cfg: sip }: Nap, { naps }: Plan): boolean {
  const isByAddress = ({ sip_use_proxy, filtering_parameters, alternate_proxies, outbound_proxy }: Nap["sip_cfg"]) =>
    sip_use_proxy && filtering_parameters.filter_by_proxy_address && alternate_proxies.length === 0 && !outbound_proxy;
  const hasOwnPort = (other: Nap["sip_cfg"]) =>
    other.proxy_port !== sip.proxy_port &&
    [sip, other].every((each) => each.proxy_port_type === "UDP" && each.filtering_parameters.filter_by_proxy_port);
  const isRival = ({ sip_cfg: other }: Nap) =>
    (other.proxy_address === sip.proxy_address && !hasOwnPort(other)) ||
    (other.nap_sip_acls.length > 0 && sip.nap_sip_acls.length > 0) ||
    other.alternate_proxies.length > 0 ||
    other.outbound_proxy !== "";
  return !isByAddress(sip) || naps.some((other) => other.name !== name && isRival(other));
}

/** `before`, with each NAP that has only been renamed under its new name. Code of one's own may go by names. */
export function withNewNames(before: Plan, after: Plan): Plan {
  const old = byName(before.naps);
  const now = byName(after.naps);
  const added = after.naps.filter((nap) => !old.has(nap.name));
  const names = new Map<string, string>();
  for (const nap of before.naps.filter(({ name }) => !now.has(name))) {
    const twin = added.find((other) => equal(sourceOf(nap, before), sourceOf(other, after)));
    if (twin && !mayTie(nap, before) && !mayTie(twin, after)) names.set(nap.name, twin.name);
  }
  if (names.size === 0 || [before, after].some(runsOwnCode)) return before;

  const nameOf = (name: string) => names.get(name) ?? name;
  const renamed = <Named extends { name: string }>(nap: Named) => ({ ...nap, name: nameOf(nap.name) });
  const { routing } = before;
  const routes = routing.routes.map((route) =>
    names.has(route.nap) || names.has(route.remapped_nap)
      ? { ...route, nap: nameOf(route.nap), remapped_nap: nameOf(route.remapped_nap) }
      : route,
  );
  const decks = routing.decks && new Map(Array.from(routing.decks, ([nap, own]) => [nameOf(nap), own]));
  return {
    ...before,
    naps: before.naps.map(renamed),
    routing: { ...routing, routes, decks, naps: routing.naps.map(renamed) },
  };
}
