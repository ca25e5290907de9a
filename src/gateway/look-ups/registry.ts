/** Number registries: answers other systems' queries about numbers, over DNS and SIP. */
import { hasStem } from "../../enum/stems.js";
import { ZoneServer } from "../../enum/zone-server.js";
import type { Zone } from "../../enum/zone.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import { longestEntry } from "../../routing/prefix-table.js";
import { END_OF_NUMBER, type RegistryPlan } from "../../runtime/plan-look-ups.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import type { Hop } from "../../sip/transport/transport.js";
import { parseUri } from "../../sip/uri.js";
import { canonical, joinHostPort, Range } from "../../util/addresses.js";
import { Serial } from "../../util/async.js";
import { milliseconds } from "../../util/duration.js";
import type { Core } from "../model.js";
import { numberOf } from "../parameters/read.js";
import type { Report, Service } from "../service.js";

function among(clients: readonly string[]): (address: string) => boolean {
  const ranges = clients.map((text) => new Range(text));
  return (address) => ranges.some((range) => range.has(address));
}

class Registry implements Zone {
  readonly domain: string;
  readonly ttl: number;
  private readonly isClient: (address: string) => boolean;
  private readonly lists;

  constructor(
    readonly plan: RegistryPlan,
    readonly counts = { found_cnt: 0, not_found_cnt: 0, refused_cnt: 0 },
  ) {
    const { domain, ttl, clients } = plan.registry;
    this.domain = domain;
    this.ttl = Math.floor(milliseconds(ttl) / 1000);
    this.isClient = among(clients);
    this.lists = plan.lists.map((list) => ({
      ...list,
      isVisibleTo: list.clients.length > 0 ? among(list.clients) : () => true,
    }));
  }

  admits(client: string): boolean {
    const isAdmitted = this.isClient(client);
    if (!isAdmitted) this.counts.refused_cnt++;
    return isAdmitted;
  }

  find(digits: string, client: string): string | undefined {
    const visible = this.lists.filter((list) => list.isVisibleTo(client));
    for (const type of new Set(visible.map((list) => list.type))) {
      const tables = visible.flatMap((list) => (list.type === type ? [list.table] : []));
      const suffix = longestEntry(tables, digits + END_OF_NUMBER)?.value;
      if (suffix === undefined) continue;
      this.counts.found_cnt++;
      return suffix.includes("@") ? `sip:+${digits}${suffix};user=phone` : `tel:+${digits}${suffix}`;
    }
    this.counts.not_found_cnt++;
    return undefined;
  }

  hasBelow(digits: string, client: string): boolean {
    return this.lists.some(
      ({ table, isVisibleTo }) => table.stems && isVisibleTo(client) && hasStem(table.stems, digits),
    );
  }
}

export class RegistryService implements Service {
  private registries = new Map<string, Registry>();
  private byListener = new Map<string, Registry>();
  /** By address and port. */
  private servers = new Map<string, ZoneServer>();
  private readonly closing = new Serial();

  constructor(private readonly core: Pick<Core, "endpoint">) {}

  async prepare({ lookUps }: Plan): Promise<PreparedPlan> {
    await this.close([]);
    const registries = lookUps.registries.map(
      (plan) => new Registry(plan, this.registries.get(plan.registry.name)?.counts),
    );
    const servers = new Map<string, ZoneServer>();
    const zones = new Map<ZoneServer, Zone>();
    const discard = () => this.close([...servers].flatMap(([key, server]) => (this.servers.has(key) ? [] : [server])));
    try {
      for (const registry of registries) {
        const { dns_address: address, dns_port: port } = registry.plan.registry;
        if (port === 0) continue;
        const key = joinHostPort(canonical(address), port);
        const server = this.servers.get(key) ?? (await ZoneServer.open(address, port));
        servers.set(key, server);
        zones.set(server, registry);
      }
    } catch (error) {
      await discard();
      throw error;
    }
    const commit = () => {
      void this.close([...this.servers.values()].filter((server) => !zones.has(server)));
      for (const [server, zone] of zones) server.zone = zone;
      this.servers = servers;
      this.registries = new Map(registries.map((each) => [each.plan.registry.name, each]));
      this.byListener = new Map(
        registries.flatMap((each) => each.plan.registry.sip_transport_servers.map((name) => [name, each])),
      );
    };
    return { commit, discard };
  }

  /** A redirect server needs no state (RFC 3261 §8.2.7, §8.3). */
  intercept(request: Message, source: Hop): boolean {
    const registry = this.byListener.get(source.listener.settings.name);
    if (!registry || (request.method !== "INVITE" && request.method !== "OPTIONS")) return false;
    const answer = (status: number, headers = "") => this.core.endpoint.reject(request, source, status, { headers });
    const isAdmitted = registry.admits(source.address);
    if (isAdmitted) source.listener.keep?.(source);
    if (!isAdmitted) answer(403);
    else if (request.method === "OPTIONS") answer(200);
    else {
      const uri = registry.find(digitsOf(numberOf(parseUri(request.uri))) ?? "", source.address);
      if (uri === undefined) answer(404);
      else answer(302, `Contact: <${uri}>\r\n`);
    }
    return true;
  }

  report({ elements }: Report): void {
    for (const [name, { plan, counts }] of this.registries)
      elements.set(`number_registries/${name}`, {
        entry_cnt: plan.lists.reduce((sum, list) => sum + list.table.size, 0),
        ...counts,
      });
  }

  stop(): Promise<void> {
    return this.close([...this.servers.values()]);
  }

  /** Resolves once these, and all before them, have let go of their ports. */
  private close(servers: readonly ZoneServer[]): Promise<void> {
    return this.closing.run(async () => void (await Promise.all(servers.map((server) => server.close()))));
  }
}
