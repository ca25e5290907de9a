/** A NAP's addresses, kept fresh from DNS, and which of them answer polls. */
import { isIP } from "node:net";
import type { Nap } from "../../../schemas/nap.js";
import { randomId } from "../../sip/compose.js";
import type { Endpoint } from "../../sip/endpoint.js";
import type { Message } from "../../sip/message.js";
import { locate, type Server } from "../../sip/transport/locate.js";
import { bindingKey, contactUri, type Dns, type Hop } from "../../sip/transport/transport.js";
import { joinHostPort } from "../../util/addresses.js";
import type { Timer } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import type { Log } from "../../util/log.js";
import type { ActiveNap } from "./active-nap.js";
import { placeOf } from "./destination.js";
import { retryAfter } from "./retry-after.js";

const DNS_REFRESH = 60_000;
const DNS_RETRY = 5000;
/** For an address that is down, or has just missed a poll. */
const DOUBTFUL_POLL_INTERVAL = 5000;
const LONGEST_RETRY_AFTER = 300_000;

interface Target {
  hop: Hop;
  isUp: boolean;
  /** How many polls in a row have spoken against `isUp`. */
  contraryPolls: number;
  /** Until this monotonic time it has asked to be left alone. */
  busyUntil: number;
  timer?: Timer;
}

function meansAvailable(status: number, sip: Nap["sip_cfg"]): boolean {
  if (status < 300) return true;
  if (sip.available_statuses.length > 0) return sip.available_statuses.includes(status);
  return sip.advanced_parameters.map_any_response_to_available_status;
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
    content: { headers: `Contact: <${contactUri(listener)}>\r\nAccept: application/sdp\r\n` },
  };
}

export function pollOf(nap: ActiveNap, hop: Hop) {
  const uri = `sip:${nap.domainVia(hop) ?? joinHostPort(hop.serverName ?? hop.address, hop.port)}`;
  const maxForwards = nap.settings.sip_cfg.advanced_parameters.proxy_polling_max_forwards;
  return { ...ping(uri, hop, maxForwards), routes: nap.routesVia(hop) };
}

export class Health {
  isUp = false;
  /** When `isUp` last changed, and when a poll last went out, on the monotonic clock. */
  changedAt: number;
  polledAt: number | undefined;
  private targets = new Map<string, Target>();
  private nap: ActiveNap | undefined;
  private dnsTimer: Timer | undefined;
  private turn = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly log: Log,
    private readonly onAddresses: () => void,
    /** Called when a poll or DNS may have changed which addresses are up. */
    private readonly onChange?: () => void,
  ) {
    this.changedAt = endpoint.clock.monotonic();
  }

  /** Up or not. */
  get addresses(): Hop[] {
    return Array.from(this.targets.values(), (target) => target.hop);
  }

  get downCount(): number {
    return [...this.targets.values()].filter((target) => !target.isUp).length;
  }

  /** The addresses that are up, in the order that the next call should try them. Under round robin, the same `turn` gives the same order. */
  hops(turn?: number): Hop[] {
    const up: Target[] = [];
    for (const target of this.targets.values()) if (target.isUp) up.push(target);
    return (up.length > 1 ? this.ordered(up, turn) : up).map(({ hop }) => hop);
  }

  /** After a 503 with Retry-After, its sender goes last for that long (RFC 3261 §21.5.4). */
  heed(response: Message, sender: Hop): void {
    const pause = response.status === 503 ? retryAfter(response, LONGEST_RETRY_AFTER) : undefined;
    if (pause === undefined) return;
    for (const target of this.targets.values())
      if (placeOf(target.hop) === placeOf(sender)) target.busyUntil = this.endpoint.clock.monotonic() + pause;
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
        this.onChange?.();
      });
    });
    this.dnsTimer = timer;
  }

  /** Takes these for its addresses, and polls none. */
  assume(nap: ActiveNap, servers: readonly Server[]): void {
    this.stop();
    this.setTargets(nap, servers, true);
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

  /** The server that holds our registration goes first, and busy ones last. */
  private ordered(up: readonly Target[], turn: number | undefined): Target[] {
    const now = this.endpoint.clock.monotonic();
    const busy = up.filter(({ busyUntil }) => busyUntil > now);
    const free = up.filter(({ busyUntil }) => busyUntil <= now);
    if (this.nap?.settings.sip_cfg.proxy_selection === "round_robin" && free.length > 0)
      free.unshift(...free.splice((turn ?? this.turn++) % free.length));
    const holder = this.nap?.state.registration.holder;
    const held = holder ? free.findIndex(({ hop }) => placeOf(hop) === placeOf(holder)) : -1;
    if (held > 0) free.unshift(...free.splice(held, 1));
    return [...free, ...busy];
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
      const isUp = !nap.settings.sip_cfg.poll_remote_proxy || (old.get(key)?.isUp ?? true);
      const target = kept ?? { hop, isUp, contraryPolls: 0, busyUntil: 0 };
      target.hop = hop;
      this.targets.set(key, target);
      if (kept) old.delete(key);
      else if (nap.settings.sip_cfg.poll_remote_proxy) this.poll(key, target);
    }
    for (const target of old.values()) target.timer?.cancel();
    this.update();
  }

  private update(): void {
    const isUp = [...this.targets.values()].some((target) => target.isUp);
    if (isUp !== this.isUp) this.changedAt = this.endpoint.clock.monotonic();
    this.isUp = isUp;
  }

  private poll(key: string, target: Target): void {
    const { nap } = this;
    if (!nap) return;
    const { hop } = target;
    const final = (_status: number, response: Message | undefined) => {
      if (!this.nap || this.targets.get(key) !== target) return;
      const sip = this.nap.settings.sip_cfg;
      if (response) this.heed(response, hop);
      this.count(target, response, this.nap);
      const interval = milliseconds(sip.proxy_polling_interval);
      const isSettled = target.isUp && target.contraryPolls === 0;
      const delay = isSettled ? interval : Math.min(interval, DOUBTFUL_POLL_INTERVAL);
      target.timer = this.endpoint.clock.after(delay, () => this.poll(key, target));
    };
    this.polledAt = this.endpoint.clock.monotonic();
    this.endpoint.send(pollOf(nap, hop), hop, { final }, { timeout: nap.responseTimeout, tap: nap });
  }

  private count(target: Target, response: Message | undefined, { name, settings }: ActiveNap): void {
    const sip = settings.sip_cfg;
    const isGood = response !== undefined && meansAvailable(response.status, sip);
    target.contraryPolls = isGood === target.isUp ? 0 : target.contraryPolls + 1;
    if (target.contraryPolls < (target.isUp ? sip.polls_to_fail : sip.polls_to_recover)) return;
    target.isUp = isGood;
    target.contraryPolls = 0;
    const place = placeOf(target.hop);
    if (isGood) this.log("info", `${place} answers polls again`, { nap: name });
    else this.log("warn", `${place} failed a poll`, { nap: name, status: response?.status ?? "none" });
    this.update();
    this.onChange?.();
  }
}
