/** Fulfils the look-up enum_query. */
import { setMaxListeners } from "node:events";
import type { DnsGroup } from "../../../schemas/enum.js";
import { locateUri, type SipServer } from "../../enum/locate.js";
import { lookUpEnum } from "../../enum/look-up.js";
import { isFailure, Resolver, type DnsResult, type Resolve } from "../../enum/resolver.js";
import { digitsOf, enumName, enumTargets, type EnumTarget } from "../../routing/filters/naptr.js";
import type { RoutingRequest } from "../../routing/types.js";
import { dnsGroupFor } from "../../runtime/plan-look-ups.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { Range } from "../../util/addresses.js";
import { equal, switchOf, textOf, type JsonObject } from "../../util/json.js";
import type { ActiveConfiguration } from "../active-configuration.js";
import type { Call, Core } from "../model.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { QUIET_MILLISECONDS, type Report, type Service } from "../service.js";
import { LookUpFailures } from "./failures.js";

const MOST_URIS_RESOLVED = 4;

/** The NAP that would take calls from there. An address that is no NAP's gets none, whatever DNS says. */
function napNameOf({ address, port, transport }: SipServer, configuration: ActiveConfiguration): string | undefined {
  const naps = [...configuration.naps.values()].filter(
    (nap) => nap.isUsable && nap.hopTo(address, port, undefined, transport),
  );
  const hopsOf = (nap: ActiveNap) => nap.state.health.addresses.filter((hop) => hop.address === address);
  const ranges = naps
    .flatMap((nap) => nap.settings.sip_cfg.nap_sip_acls.map((text) => ({ nap, range: new Range(text) })))
    .sort((a, b) => a.range.breadth - b.range.breadth);
  const found =
    naps.find((nap) => hopsOf(nap).some((hop) => hop.port === port && hop.listener.transport === transport)) ??
    naps.find((nap) => hopsOf(nap).some((hop) => hop.port === port)) ??
    naps.find((nap) => hopsOf(nap).length > 0) ??
    ranges.find(({ range }) => range.has(address))?.nap;
  return found?.name;
}

/** Numbers are text here, as scripts expect them. */
async function destinationsOf(
  { uri, record }: EnumTarget,
  resolve: Resolve,
  configuration: ActiveConfiguration,
): Promise<JsonObject[]> {
  return (await locateUri(resolve, uri)).flatMap((server) => {
    const nap = napNameOf(server, configuration);
    if (nap === undefined) return [];
    const { address, port, transport, host, priority, weight } = server;
    const ranks = { order: record.order, preference: record.preference, priority: `${priority}`, weight: `${weight}` };
    return [{ nap, nap_proxy_ip: address, nap_proxy_port: `${port}`, transport, host, ...ranks }];
  });
}

/** The queries of one step of a call's look-up, and what went wrong with them. */
class Queries {
  failure: DnsResult | undefined;
  problem: string | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly signal: AbortSignal,
  ) {}

  readonly resolve: Resolve = async (name, type) => {
    const resolution = await this.resolver.resolve(name, type, this.signal);
    if (this.failure === undefined && resolution.problem !== undefined)
      this.problem = `${type} ${name}: ${resolution.problem}`;
    if (isFailure(resolution.result)) this.failure ??= resolution.result;
    return resolution;
  };
}

interface Group {
  readonly resolver: Resolver;
  readonly failures: LookUpFailures;
}

export class EnumService implements Service {
  readonly lookUps = {
    enum_query: (query: JsonObject, call: Call, request: RoutingRequest) => this.ask(query, call, request),
  };
  private groups = new Map<string, Group>();
  /** Of scripts that ask although no group is set. */
  private readonly ungrouped = new LookUpFailures("enum");

  constructor(private readonly core: Pick<Core, "clock">) {}

  prepare({ lookUps }: Plan): PreparedPlan {
    const groups = new Map(lookUps.dnsGroups.map((group) => [group.name, this.groupOf(group)]));
    return { commit: () => void (this.groups = groups), discard: () => undefined };
  }

  report({ elements, conditions }: Report): void {
    const now = this.core.clock.monotonic();
    conditions.push(...this.ungrouped.conditions(now));
    // A spare server may never be asked again, and its alarm must not stay for good.
    const since = now - QUIET_MILLISECONDS;
    for (const [name, { resolver, failures }] of this.groups) {
      const subject = `dns_groups/${name}`;
      const down = resolver.downServers(since);
      const isAllDown = down.length === resolver.group.servers.length;
      elements.set(subject, resolver.status());
      // Then server_down says it all.
      if (!isAllDown) conditions.push(...failures.conditions(now));
      if (down.length === 0) continue;
      const severity = isAllDown ? "major" : "minor";
      conditions.push({ type: "server_down", severity, subject, message: `No answer from ${down.join(", ")}` });
    }
  }

  /** A group that an activation leaves as it was keeps its cache and counters. */
  private groupOf(group: DnsGroup): Group {
    const known = this.groups.get(group.name);
    if (known && equal(known.resolver.group, group)) return known;
    return { resolver: new Resolver(group, this.core.clock), failures: new LookUpFailures(`dns_groups/${group.name}`) };
  }

  private async ask(query: JsonObject, call: Call, request: RoutingRequest): Promise<JsonObject> {
    const { configuration } = call.core;
    const settings = configuration.settings.enum;
    const group = this.groups.get(dnsGroupFor(configuration.settings, [...this.groups.keys()]));
    // A script gives only the name, which has the number in it.
    const named = /^(\d\.)+/.exec(textOf(query.fqdn))?.[0].split(".").reverse().join("");
    const dialled = textOf(query.called) || request.call.called;
    const called = named === undefined || named === digitsOf(dialled) || query.called ? dialled : named;
    const fqdn = textOf(query.fqdn) || enumName(digitsOf(called) ?? "", settings.domain);
    if (!group) {
      const problem = "enum.dns_group is not set";
      this.ungrouped.failed(call, problem);
      return { enum_query: { ...query, result: "timeout", problem, responses_list: [] } };
    }

    const { resolver, failures } = group;
    const count = (outcome: DnsResult, problem: string | undefined) => {
      if (call.signal.aborted) return;
      if (!isFailure(outcome)) failures.succeeded();
      if (problem !== undefined) failures.failed(call, problem);
    };
    const ofNumber = new Queries(resolver, call.signal);
    const { result, records } = await lookUpEnum(ofNumber.resolve, fqdn, settings.services);
    const responses = records.map(({ order, preference, regexp, services }) => ({
      order: `${order}`,
      preference: `${preference}`,
      uri: regexp,
      service: services,
    }));
    const answer = { enum_query: { ...query, fqdn, result, problem: ofNumber.problem, responses_list: responses } };
    if (!switchOf(query.dns_query)) {
      count(result, ofNumber.problem);
      return answer;
    }
    const targets = enumTargets(responses, called).filter(({ host }) => host !== "");
    // Each query in flight listens for the end of the call.
    setMaxListeners(0, call.signal);
    const ofHosts = new Queries(resolver, call.signal);
    const found = await Promise.all(
      targets.slice(0, MOST_URIS_RESOLVED).map((target) => destinationsOf(target, ofHosts.resolve, configuration)),
    );
    const destinations = found.flat();
    const outcome = destinations.length > 0 ? result : (ofHosts.failure ?? result);
    count(outcome, ofHosts.problem ?? ofNumber.problem);
    return { ...answer, dns_query: { result: outcome, problem: ofHosts.problem, responses_list: destinations } };
  }
}
