import { isIP } from "node:net";
import type { Nap } from "../../../schemas/nap.js";
import { isUsable, type ListenerPlan, type Plan } from "../../runtime/plan.js";
import { addressOfRecord, hostsOf, listenersOf } from "../../runtime/naps.js";
import { isHost, Range } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import { quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { checkMessaging } from "./check-messaging.js";

/** One key for each kind of request that the NAP would claim. Two NAPs that share a key cannot be told apart. */
function claims(nap: Nap, listeners: readonly ListenerPlan[]): string[] {
  const { filtering_parameters: filter, nap_sip_acls: ranges } = nap.sip_cfg;
  const isPinned = filter.filter_by_local_port && nap.sip_transport_servers.length > 0;
  const servers = isPinned ? listenersOf(nap, listeners).map(({ server }) => server.name) : [""];
  // A connection can come from any port.
  const transport = nap.sip_cfg.proxy_port_type;
  const port = (given: number) => {
    if (transport !== "UDP") return transport;
    return filter.filter_by_proxy_port ? given : 0;
  };
  const sources = [...hostsOf(nap).map((host) => `${host.host} ${port(host.port)}`), ...ranges];
  const effective =
    filter.filter_by_proxy_address && sources.length > 0 ? sources : [`any ${port(hostsOf(nap)[0]?.port ?? 0)}`];
  return servers.flatMap((server) => effective.map((source) => `${server}\n${source}`));
}

/** What tells its requests from those of another NAP at the same address. Empty if nothing does. */
function accountOf(nap: Nap): string {
  const { domain, trunk_group: group } = nap.sip_cfg;
  const signs = [addressOfRecord(nap), domain, group.local, group.remote, group.context];
  return signs.some((sign) => sign !== "") ? signs.join(" ").toLowerCase() : "";
}

function checkTrunkGroup({ name, sip_cfg: sip }: Nap, compilation: Compilation): void {
  const { local, remote, context } = sip.trunk_group;
  const path = ["naps", name, "sip_cfg", "trunk_group"];
  const hasLabel = local !== "" || remote !== "";
  // RFC 4904 §5.
  if (hasLabel !== (context !== ""))
    compilation.error(path, "trunk_group needs a context, and a local or remote label");
  else if (hasLabel && !isHost(context) && !/^\+\d[\d.-]*$/.test(context))
    compilation.error([...path, "context"], `${quote(context)} is neither a domain nor a prefix such as +1-630`);
}

function checkPolls({ name, sip_cfg: sip }: Nap, compilation: Compilation): void {
  const hasRules = sip.polls_to_fail > 1 || sip.polls_to_recover > 1 || sip.available_statuses.length > 0;
  if (hasRules && !(sip.poll_remote_proxy && sip.sip_use_proxy)) {
    compilation.warn(
      ["naps", name, "sip_cfg", "poll_remote_proxy"],
      "it is not polled, so polls_to_fail, polls_to_recover and available_statuses have no effect",
    );
  }
}

function checkNat({ name, sip_cfg: sip }: Nap, compilation: Compilation): void {
  if (sip.network_address_translation.remote_method_sip !== "Automatic NAT traversal") return;
  compilation.warn(
    ["naps", name, "sip_cfg", "network_address_translation", "remote_method_sip"],
    'NAT is not detected, so requests always go to where its packets come from. Choose "Source Address" or "None"',
  );
}

function checkNap(nap: Nap, { listeners, domains }: Plan, compilation: Compilation): void {
  const sip = nap.sip_cfg;
  const path = (...keys: string[]) => ["naps", nap.name, "sip_cfg", ...keys];
  const hosts = hostsOf(nap);
  const isNamed = sip.proxy_address !== "" || (sip.outbound_proxy !== "" && sip.domain !== "");
  if (sip.sip_use_proxy && !isNamed) {
    compilation.error(
      path("proxy_address"),
      "proxy_address is empty; set it, or clear sip_use_proxy for a NAP without an address",
    );
  }
  if (
    !sip.sip_use_proxy &&
    (sip.proxy_address !== "" || sip.outbound_proxy !== "" || sip.alternate_proxies.length > 0)
  ) {
    compilation.warn(path("sip_use_proxy"), "its addresses are not used while sip_use_proxy is false");
  }
  const own = listenersOf(nap, listeners).filter(({ server }) => server.transport === sip.proxy_port_type);
  const unreachable = hosts.find(
    ({ host }) => !own.some(({ server }) => isIP(host) === 0 || isIP(host) === isIP(server.address)),
  );
  if (unreachable) {
    compilation.error(
      path("proxy_port_type"),
      `none of its transport servers can reach ${unreachable.host} over ${sip.proxy_port_type}`,
    );
  }

  const { user, password } = sip.authentication_parameters;
  const takesPhones = domains.some(({ domain }) => domain.naps.includes(nap.name));
  if (sip.accept_only_authorized_users && (user === "" || password === "") && !takesPhones) {
    compilation.error(
      path("authentication_parameters"),
      "accept_only_authorized_users needs a user and a password, or a registration domain",
    );
  }
  if (
    sip.registration_parameters.register_to_proxy &&
    (sip.registration_parameters.address_to_register === "" || hosts.length === 0)
  ) {
    compilation.error(path("registration_parameters"), "register_to_proxy needs address_to_register and proxy_address");
  }
  const isOpen =
    !sip.filtering_parameters.filter_by_proxy_address ||
    (!sip.sip_use_proxy && sip.nap_sip_acls.length === 0) ||
    sip.nap_sip_acls.some((range) => new Range(range).isEverything);
  if (isOpen && !sip.accept_only_authorized_users) {
    compilation.warn(path("filtering_parameters"), "it takes calls from any address, without authentication");
  }
  const limits = nap.call_rate_limiting;
  if (milliseconds(limits.processing_delay_low_threshold) > milliseconds(limits.processing_delay_high_threshold)) {
    compilation.error(["naps", nap.name, "call_rate_limiting"], "processing_delay_low_threshold is above the high one");
  }
}

export function checkNaps(plan: Plan, compilation: Compilation): void {
  const claimed = new Map<string, string>();
  for (const nap of plan.naps) {
    if (nap.enabled && !isUsable(nap)) {
      compilation.warn(
        ["naps", nap.name, "signaling_type"],
        `the runtime ignores ${nap.signaling_type} NAPs: it carries only SIP`,
      );
    }
    if (!isUsable(nap)) continue;
    checkNap(nap, plan, compilation);
    checkTrunkGroup(nap, compilation);
    checkPolls(nap, compilation);
    checkMessaging(nap, plan, compilation);
    checkNat(nap, compilation);
    const sources = claims(nap, plan.listeners);
    // The first NAP of a source gets what names no account, so a later one needs an account of its own.
    const account = accountOf(nap);
    const keys = account === "" ? sources : sources.map((source) => `${source}\n${account}`);
    const rival = keys.map((key) => claimed.get(key)).find((name) => name !== undefined);
    if (rival !== undefined)
      compilation.warn(["naps", nap.name], `its calls cannot be told from those of ${quote(rival)}, which gets them`);
    for (const key of [...sources, ...keys]) if (!claimed.has(key)) claimed.set(key, nap.name);
  }
}
