/** A NAP's addresses, kept fresh from DNS, and which of them answer polls. */
import { isIP } from "node:net";
import { NOTHING, randomId } from "../../sip/compose.js";
import type { Endpoint } from "../../sip/endpoint.js";
import { locate, type Server } from "../../sip/transport/locate.js";
import { bindingKey, type Dns, type Hop } from "../../sip/transport/transport.js";
import { joinHostPort } from "../../util/addresses.js";
import type { Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import type { Log } from "../../util/log.js";
import type { ActiveNap } from "./active-nap.js";

const DNS_REFRESH = 60_000;
const DNS_RETRY = 5000;

interface Target {
  hop: Hop;
  isUp: boolean;
  timer?: Timer;
}

/** For each of a NAP's hosts, its servers. Undefined where DNS could not tell. */
export type Located = readonly (readonly Server[] | undefined)[];

export function locateAll(nap: ActiveNap, dns: () => Dns): Promise<Located> {
  const hosts = nap.isUsable ? nap.hosts : [];
  return Promise.all(
    hosts.map(({ host, port }) =>
      locate(dns(), host, port, nap.settings.sip_cfg.proxy_port_type).catch(() => undefined),
    ),
  );
}

/** An OPTIONS request outside any dialog (RFC 3261 §11). */
export function ping(uri: string, { listener }: Hop, maxForwards: number) {
  const from = `<sip:trunkline@${listener.sentBy}>;tag=${randomId(6)}`;
  return {
    method: "OPTIONS",
    uri,
    from,
    to: `<${uri}>`,
    callId: randomId(12),
    sequence: 1,
    maxForwards,
    content: NOTHING,
  };
}

export class Health {
  isUp = false;
  private targets = new Map<string, Target>();
  private nap: ActiveNap | undefined;
  private dnsTimer: Timer | undefined;
  private turn = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly log: Log,
    private readonly onAddresses: () => void,
  ) {}

  /** Up or not. */
  get addresses(): Hop[] {
    return Array.from(this.targets.values(), (target) => target.hop);
  }

  get downCount(): number {
    return [...this.targets.values()].filter((target) => !target.isUp).length;
  }

  /** The addresses that are up, in the order that the next call should try them. Under round robin, the same `turn` gives the same order. */
  hops(turn?: number): Hop[] {
    const up: Hop[] = [];
    for (const target of this.targets.values()) if (target.isUp) up.push(target.hop);
    if (up.length < 2 || this.nap?.settings.sip_cfg.proxy_selection !== "round_robin") return up;
    return [...up.splice((turn ?? this.turn++) % up.length), ...up];
  }

  /** Whether an activation can go by the addresses that are known, without asking DNS. */
  knows(nap: ActiveNap): boolean {
    const source = (each: ActiveNap) =>
      JSON.stringify([each.hosts, each.isUsable, each.settings.sip_cfg.proxy_port_type]);
    return this.nap !== undefined && source(this.nap) === source(nap);
  }

  /** An address that stays keeps its state and its place in the polling rhythm. */
  configure(nap: ActiveNap, dns: () => Dns, located?: Located): void {
    const polling = (each?: ActiveNap) =>
      `${each?.settings.sip_cfg.poll_remote_proxy} ${each?.settings.sip_cfg.proxy_polling_interval}`;
    const restartsPolls = polling(this.nap) !== polling(nap);
    this.nap = nap;
    const known = this.addresses.map(({ address, port, serverName = "" }) => ({ address, port, serverName }));
    const servers = nap.hosts.flatMap(
      ({ host }, index) => located?.[index] ?? known.filter((server) => server.serverName === host),
    );
    this.setTargets(nap, nap.isUsable ? servers : [], restartsPolls);
    if (!located) return;
    this.dnsTimer?.cancel();
    if (!nap.isUsable || nap.hosts.every(({ host }) => isIP(host))) return;
    const timer = this.endpoint.clock.after(located.every((each) => each?.length) ? DNS_REFRESH : DNS_RETRY, () => {
      void locateAll(this.nap ?? nap, dns).then((found) => {
        if (this.dnsTimer !== timer || !this.nap) return;
        this.configure(this.nap, dns, found);
        this.onAddresses();
      });
    });
    this.dnsTimer = timer;
  }

  /** What the last polls found stands. */
  stopPolling(): void {
    this.dnsTimer?.cancel();
    for (const target of this.targets.values()) target.timer?.cancel();
    this.nap = undefined;
    this.dnsTimer = undefined;
  }

  stop(): void {
    this.stopPolling();
    this.targets = new Map();
    this.isUp = false;
  }

  private setTargets(nap: ActiveNap, servers: readonly Server[], restartsPolls: boolean): void {
    const old = this.targets;
    this.targets = new Map();
    for (const { address, port, serverName } of servers) {
      const hop = nap.hopTo(address, port, serverName);
      const key = hop && `${bindingKey(hop.listener)} ${address} ${port}`;
      if (!hop || !key || this.targets.has(key)) continue;
      const kept = restartsPolls ? undefined : old.get(key);
      // A NAP is available until a poll fails.
      const target = kept ?? { hop, isUp: !nap.settings.sip_cfg.poll_remote_proxy || (old.get(key)?.isUp ?? true) };
      target.hop = hop;
      this.targets.set(key, target);
      if (kept) old.delete(key);
      else if (nap.settings.sip_cfg.poll_remote_proxy) this.poll(key, target);
    }
    for (const target of old.values()) target.timer?.cancel();
    this.update();
  }

  private update(): void {
    this.isUp = [...this.targets.values()].some((target) => target.isUp);
  }

  private poll(key: string, target: Target): void {
    const { nap } = this;
    if (!nap) return;
    const { hop } = target;
    const place = joinHostPort(hop.address, hop.port);
    const request = ping(
      `sip:${joinHostPort(hop.serverName ?? hop.address, hop.port)}`,
      hop,
      nap.settings.sip_cfg.advanced_parameters.proxy_polling_max_forwards,
    );
    const final = (status: number, response: unknown) => {
      const sip = this.nap?.settings.sip_cfg;
      if (!sip || this.targets.get(key) !== target) return;
      const isUp =
        response !== undefined && (status < 300 || sip.advanced_parameters.map_any_response_to_available_status);
      if (isUp !== target.isUp)
        this.log(isUp ? "info" : "warn", `${place} ${isUp ? "answers polls again" : "failed a poll"}`, {
          nap: nap.name,
        });
      target.isUp = isUp;
      this.update();
      target.timer = this.endpoint.clock.after(milliseconds(sip.proxy_polling_interval), () => this.poll(key, target));
    };
    this.endpoint.send(request, hop, { final }, { timeout: nap.responseTimeout, tap: nap });
  }
}
