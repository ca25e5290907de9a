/** Number registries: answers other systems' queries about numbers, over DNS and SIP. */
import { ZoneServer } from "../../enum/zone-server.js";
import type { Zone } from "../../enum/zone.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import { senderOf, type Hop } from "../../sip/transport/transport.js";
import { numberOf, parseUri } from "../../sip/uri.js";
import { canonical, joinHostPort } from "../../util/addresses.js";
import { Serial } from "../../util/async.js";
import type { Core } from "../model.js";
import type { Report, Service } from "../service.js";
import { Registry } from "./registry-answers.js";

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
      (plan) => new Registry(plan, this.registries.get(plan.registry.name)?.usage),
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
    const client = senderOf(source).address;
    const isAdmitted = registry.admits(client);
    if (isAdmitted) source.listener.keep?.(source);
    if (!isAdmitted) answer(403);
    else if (request.method === "OPTIONS") answer(200);
    else {
      const uris = registry.find(digitsOf(numberOf(parseUri(request.uri))) ?? "", client);
      if (uris.length === 0) answer(404);
      else answer(302, uris.map((uri) => `Contact: <${uri}>\r\n`).join(""));
    }
    return true;
  }

  report({ elements }: Report): void {
    for (const [name, { plan, usage }] of this.registries)
      elements.set(`number_registries/${name}`, {
        entry_cnt: plan.lists.reduce((sum, list) => sum + list.table.size, 0),
        ...usage.status(),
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
