/** A RADIUS client: chooses among servers, fails over, and polls. It lasts across plans. */
import { isIPv6 } from "node:net";
import type { RadiusClientSettings, RadiusPlan, RadiusServerSettings } from "../../schemas/radius.js";
import { isWildcard } from "../util/addresses.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import type { JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import { Dictionary } from "./dictionary.js";
import {
  ACCESS_ACCEPT,
  ACCESS_REJECT,
  ACCESS_REQUEST,
  ACCOUNTING_REQUEST,
  STATUS_SERVER,
  type Packet,
} from "./packet.js";
import { portOf, RadiusServer, type RequestOptions } from "./server.js";

type Kind = RadiusServerSettings["server_type"];

/** For what we word ourselves, which no dictionary file may change. */
export const STANDARD_DICTIONARY = new Dictionary();

function resultOf(code: number): "accept" | "reject" | "challenge" {
  if (code === ACCESS_ACCEPT) return "accept";
  return code === ACCESS_REJECT ? "reject" : "challenge";
}

export class RadiusClient {
  /** Those that are enabled, in order of priority. */
  servers: readonly RadiusServer[] = [];
  private retired: RadiusServer[] = [];
  private dictionary = STANDARD_DICTIONARY;
  /** The attributes that say who we are. */
  private identity: JsonObject = {};
  private encodedIdentity: Buffer = Buffer.alloc(0);
  private password = "";
  private poller: Timer | undefined;
  private readonly polled = new Set<RadiusServer>();

  constructor(
    private readonly clock: Clock,
    private readonly log: Log,
    private readonly system: string,
  ) {}

  /** `localAddresses` has, by server, the address that the machine sends from. */
  configure(
    { client, servers, definitions }: RadiusPlan,
    localAddresses?: ReadonlyMap<string, string | undefined>,
  ): void {
    const before = this.servers;
    const enabled = servers.filter((server) => server.enabled).sort((a, b) => a.priority - b.priority);
    const placeOf = (server: RadiusServerSettings, { source_address: source }: RadiusClientSettings) =>
      [server.name, server.server_type, server.address, portOf(server), source].join(" ");
    this.servers = enabled.map((settings) => {
      const kept = before.find((server) => placeOf(server.settings, server.client) === placeOf(settings, client));
      return kept
        ? Object.assign(kept, { settings, client })
        : new RadiusServer(settings, client, this.clock, this.announce);
    });
    this.retired = [...this.retired, ...before.filter((server) => !this.servers.includes(server))];
    for (const server of this.retired) server.retire();
    this.retired = this.retired.filter((server) => server.pendingCount > 0);

    const source = isWildcard(client.source_address) ? "" : client.source_address;
    for (const server of this.servers) {
      const address = source || (localAddresses?.get(server.settings.name) ?? "");
      server.nasAddress = STANDARD_DICTIONARY.encode({
        [isIPv6(address) ? "NAS-IPv6-Address" : "NAS-IP-Address"]: address,
      });
    }
    // The plan may have removed the server that stood in for an inactive one.
    for (const server of this.servers) if (!this.hasSpareFor(server)) server.isInactive = false;
    this.identity = { "NAS-Identifier": client.nas_identifier || this.system };
    this.encodedIdentity = STANDARD_DICTIONARY.encode(this.identity);
    this.password = client.user_password;
    this.dictionary = definitions.length > 0 ? new Dictionary(definitions) : STANDARD_DICTIONARY;
    this.poller?.cancel();
    if (enabled.some((server) => server.use_polling))
      this.poller = every(this.clock, milliseconds(client.polling_interval), () => this.poll());
    this.poll();
  }

  has(kind: Kind): boolean {
    return this.servers.some((server) => server.settings.server_type === kind);
  }

  isUp(kind: Kind): boolean {
    return this.activeOf(kind).some((server) => server.failedAt === undefined);
  }

  /** Whether another server would be asked in its place. */
  hasSpareFor(server: RadiusServer): boolean {
    return this.activeOf(server.settings.server_type).some((other) => other !== server);
  }

  /** The reply's attributes, and its `result`: accept, reject, challenge or timeout. */
  async authorize(
    query: JsonObject,
    signal?: AbortSignal,
    onDistrust?: RequestOptions["onDistrust"],
  ): Promise<JsonObject> {
    const { dictionary } = this;
    const given = new Map(
      Object.entries({ ...this.identity, ...query }).map(([name, value]) => [dictionary.definition(name).name, value]),
    );
    // A request has to carry one of these (RFC 2865 §4.1).
    if (!["User-Password", "CHAP-Password", "State"].some((name) => given.has(name)))
      given.set("User-Password", this.password || given.get("User-Name"));
    const attributes = dictionary.encode(Object.fromEntries(given));
    const hasAddress = given.has("NAS-IP-Address") || given.has("NAS-IPv6-Address");
    const request = ({ nasAddress }: RadiusServer) => ({
      code: ACCESS_REQUEST,
      attributes: hasAddress ? attributes : Buffer.concat([nasAddress, attributes]),
    });
    const reply = await this.ask("Authorization", request, { signal, onDistrust });
    if (!reply) return { result: "timeout" };
    return { ...dictionary.decode(reply.attributes), result: resultOf(reply.code) };
  }

  /** Whether a server has taken the record of what happened at the monotonic `time`. */
  async account(attributes: Buffer, time: number, wasIgnored = false): Promise<boolean> {
    const request = ({ nasAddress }: RadiusServer) => {
      const delay = Math.max(0, Math.floor((this.clock.monotonic() - time) / 1000));
      const parts = [
        this.encodedIdentity,
        nasAddress,
        attributes,
        STANDARD_DICTIONARY.encode({ "Acct-Delay-Time": delay }),
      ];
      return { code: ACCOUNTING_REQUEST, attributes: Buffer.concat(parts) };
    };
    return (await this.ask("Accounting", request, { wasIgnored })) !== undefined;
  }

  close(): void {
    this.poller?.cancel();
    for (const server of [...this.servers, ...this.retired]) server.close();
    this.servers = [];
  }

  private activeOf(kind: Kind): RadiusServer[] {
    return this.servers.filter((server) => server.settings.server_type === kind && !server.isInactive);
  }

  /** Servers that are passed over still come last: asking them is better than giving up. */
  private async ask(
    kind: Kind,
    request: (server: RadiusServer) => Packet,
    options: RequestOptions,
  ): Promise<Packet | undefined> {
    const now = this.clock.monotonic();
    const isOut = ({ failedAt, settings, client }: RadiusServer) =>
      failedAt !== undefined && (settings.use_polling || now - failedAt < milliseconds(client.polling_interval));
    const areAssociated = ({ settings: a }: RadiusServer, { settings: b }: RadiusServer) =>
      a.associated_server === b.name || b.associated_server === a.name;
    const rank = (server: RadiusServer) =>
      isOut(server)
        ? 2
        : Number(this.servers.some((other) => areAssociated(server, other) && (other.isInactive || isOut(other))));
    for (const server of this.activeOf(kind).sort((a, b) => rank(a) - rank(b))) {
      // One request finds out whether it is back, while the others still pass it over.
      if (server.failedAt !== undefined && !options.wasIgnored) server.failedAt = now;
      const reply = await server.exchange(request(server), options);
      if (reply) return reply;
    }
    return undefined;
  }

  private poll(): void {
    for (const server of this.servers) {
      if (!server.settings.use_polling || this.polled.has(server)) continue;
      this.polled.add(server);
      void server
        .exchange({ code: STATUS_SERVER, attributes: Buffer.concat([this.encodedIdentity, server.nasAddress]) })
        .then(() => this.polled.delete(server));
    }
  }

  private readonly announce = ({ failedAt, settings }: RadiusServer): void => {
    const isUp = failedAt === undefined;
    this.log(
      isUp ? "info" : "warn",
      `The RADIUS server "${settings.name}" ${isUp ? "answers again" : "does not answer"}`,
    );
  };
}
