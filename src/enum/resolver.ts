/** Asks the servers of one DNS group, with failover and a cache. */
import type { Answer, DecodedPacket, Question } from "dns-packet";
import type { DnsGroup } from "../../schemas/enum.js";
import { splitHostPort } from "../util/addresses.js";
import type { Clock } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import type { JsonObject } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { exchange, type DnsServer } from "./exchange.js";
import { errorOf, plainName, RCODE, rcodeOf } from "./wire.js";

export type DnsResult = "ok" | "nxdomain" | "servfail" | "timeout";

export interface Resolution {
  readonly result: DnsResult;
  /** Those of the type that was asked for. */
  readonly records: readonly Answer[];
  /** What went wrong. Beside an answer, it has the errors of the servers that were asked first. */
  readonly problem?: string;
}

export const isFailure = (result: DnsResult): boolean => result === "servfail" || result === "timeout";

export type Resolve = (name: string, type: Question["type"]) => Promise<Resolution>;

interface Server extends DnsServer {
  readonly name: string;
  /** When it last failed to answer, unless it has answered since. */
  failedAt: number | undefined;
}

const MOST_CACHED = 50_000;
const MOST_RECORDS = 64;
/** Each holds a socket. */
const MOST_IN_FLIGHT = 2048;
/** A server that has failed is asked last for this long. */
const PENALTY_MILLISECONDS = 30_000;

const isName = (name: string) => name.length <= 253 && /^[\w-]{1,63}(\.[\w-]{1,63})*$/.test(name);

/** The records of the name, or of what its aliases lead to, and the seconds that they may be kept. */
function read(reply: DecodedPacket, { name, type }: Question): { records: Answer[]; ttl: number } {
  const answers = reply.answers ?? [];
  const names = new Set([name]);
  for (const answer of answers)
    if (answer.type === "CNAME" && names.has(plainName(answer.name))) names.add(plainName(answer.data));
  const relevant = answers.filter((answer) => names.has(plainName(answer.name)));
  const records = relevant.filter((answer) => answer.type === type).slice(0, MOST_RECORDS);
  const ttls = relevant.map((answer) => ("ttl" in answer ? (answer.ttl ?? 0) : 0));
  // That there is nothing may be kept only as long as the zone's SOA says (RFC 2308 §5).
  const soa = reply.authorities?.find((answer) => answer.type === "SOA");
  if (records.length === 0) ttls.push(soa?.ttl ?? 0, soa?.data.minimum ?? 0);
  return { records, ttl: Math.min(...ttls) };
}

export class Resolver {
  private readonly servers: readonly Server[];
  private readonly cache = new BoundedMap<string, Resolution & { readonly expires: number }>(MOST_CACHED);
  private readonly counts = {
    query_cnt: 0,
    cache_hit_cnt: 0,
    ok_cnt: 0,
    nxdomain_cnt: 0,
    servfail_cnt: 0,
    timeout_cnt: 0,
  };
  private inFlight = 0;

  constructor(
    readonly group: DnsGroup,
    private readonly clock: Clock,
  ) {
    this.servers = group.servers.map((name) => {
      const { host, port = 53 } = splitHostPort(name);
      return { name, host, port, failedAt: undefined };
    });
  }

  /** The servers whose last query went unanswered, at or after `since`. */
  downServers(since = -Infinity): string[] {
    return this.servers.flatMap(({ name, failedAt }) => (failedAt !== undefined && failedAt >= since ? [name] : []));
  }

  status(): JsonObject {
    const servers = this.servers.map(({ name, failedAt }) => ({
      name,
      state: failedAt === undefined ? "Active" : "Fault",
    }));
    return { ...this.counts, cached_cnt: this.cache.size, servers };
  }

  async resolve(written: string, type: Question["type"], signal?: AbortSignal): Promise<Resolution> {
    const question = { name: plainName(written), type };
    const cached = this.cache.get(`${type} ${question.name}`);
    const isFresh = cached !== undefined && cached.expires > this.clock.monotonic();
    this.counts.query_cnt++;
    if (isFresh) this.counts.cache_hit_cnt++;
    this.inFlight++;
    const resolution = isFresh ? cached : await this.ask(question, signal);
    this.inFlight--;
    if (!signal?.aborted) this.counts[`${resolution.result}_cnt`]++;
    return resolution;
  }

  private async ask(question: Question, signal: AbortSignal | undefined): Promise<Resolution> {
    if (!isName(question.name)) return { result: "nxdomain", records: [] };
    const { clock, group } = this;
    const limits = { clock, timeout: milliseconds(group.timeout), signal };
    const isOut = ({ failedAt = -Infinity }: Server) => Number(clock.monotonic() - failedAt < PENALTY_MILLISECONDS);
    if (this.inFlight > MOST_IN_FLIGHT)
      return { result: "timeout", records: [], problem: `${MOST_IN_FLIGHT} queries are waiting already` };
    const servers = this.servers.toSorted((a, b) => isOut(a) - isOut(b));
    // One that has said no is not asked again.
    const errors = new Map<Server, string>();
    for (const server of Array.from({ length: group.attempts }, () => servers).flat()) {
      if (errors.has(server)) continue;
      // One query finds out whether it is back, while the others still ask it last.
      if (server.failedAt !== undefined) server.failedAt = clock.monotonic();
      const reply = await exchange(server, question, limits);
      if (signal?.aborted) break;
      server.failedAt = reply ? undefined : clock.monotonic();
      if (!reply) continue;
      const { records, ttl } = read(reply, question);
      const error = errorOf(reply, records.length > 0);
      if (error === undefined) {
        const resolution: Resolution = { result: rcodeOf(reply) === RCODE.ok ? "ok" : "nxdomain", records };
        this.keep(question, resolution, ttl);
        return errors.size > 0 ? { ...resolution, problem: [...errors.values()].join("; ") } : resolution;
      }
      errors.set(server, `${server.name} answered ${error}`);
    }
    const problem = servers.map((server) => errors.get(server) ?? `${server.name} did not answer`).join("; ");
    return { result: errors.size > 0 ? "servfail" : "timeout", records: [], problem };
  }

  private keep(question: Question, resolution: Resolution, ttl: number): void {
    const lifetime = Math.min(1000 * ttl, milliseconds(this.group.cache_for));
    if (lifetime > 0)
      this.cache.set(`${question.type} ${question.name}`, {
        ...resolution,
        expires: this.clock.monotonic() + lifetime,
      });
  }
}
