/** Finds the one entry that has a number, through a cache that outlasts an outage. */
import type { LdapPlan } from "../../schemas/ldap.js";
import { every, type Clock, type Timer } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { messageOf } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { readNumber } from "../util/written-numbers.js";
import type { Entry, LdapConnection } from "./connection.js";
import { Directory, Timeout } from "./directory.js";
import { DirectorySchema } from "./schema.js";
import { allOf, equals } from "./syntax.js";

export interface Key {
  readonly attribute: string;
  readonly value: string;
  readonly match: "exact" | "digits";
}

export interface Question {
  /** What was asked about, before any remap. The cache can forget by it. */
  readonly subject: string;
  readonly keys: readonly Key[];
  readonly attributes: readonly string[];
}

export type Answer = {
  readonly result: "ok" | "not_found" | "ambiguous" | "error" | "timeout";
  readonly dn?: string;
  /** The attribute that it was found by. */
  readonly found_by?: string;
  /** The values of each attribute that was asked for. */
  readonly entry?: Readonly<Record<string, readonly string[]>>;
  readonly problem?: string;
  /** It is from the cache and older than cache_for, since the servers fail. */
  readonly stale?: boolean;
};

interface Cached {
  readonly subject: string;
  readonly answer: Answer;
  readonly at: number;
}

const MOST_CACHED = 50_000;
const LONGEST_CACHED = 2048;
const MOST_SEARCHES = 1000;
/** A new colleague's number must soon be found. */
const LONGEST_MISS_MILLISECONDS = 60_000;
/** With fewer, the digits would be found scattered through most numbers. */
const FEWEST_DIGITS = 7;
const MOST_CANDIDATES = 100;

const digitsOf = (written: string) => readNumber(written)?.replace(/\D/g, "") ?? "";

async function entriesWith(
  connection: LdapConnection,
  base: string,
  filter: string,
  { attribute, value, match }: Key,
  attributes: readonly string[],
): Promise<Entry[]> {
  const digits = match === "digits" ? digitsOf(value) : "";
  if (digits.length < FEWEST_DIGITS)
    return connection.search(base, allOf(filter, equals(attribute, value)), attributes, 2);
  // A server cannot skip separators, so it is asked for the digits in order, and the rest is judged here.
  const scattered = `(${attribute}=*${[...digits].join("*")}*)`;
  const found = await connection.search(base, allOf(filter, scattered), [attribute, ...attributes], MOST_CANDIDATES);
  const fitting = found.filter((entry) => entry.valuesOf(attribute).some((each) => digitsOf(each) === digits));
  if (fitting.length > 0 || found.length < MOST_CANDIDATES) return fitting;
  return connection.search(base, allOf(filter, equals(attribute, value)), attributes, 2);
}

async function search(connection: LdapConnection, plan: LdapPlan, { keys, attributes }: Question): Promise<Answer> {
  for (const key of keys) {
    for (const base of plan.base_dns) {
      const [found, other] = await entriesWith(connection, base, plan.filter, key, attributes);
      if (!found) continue;
      // As when everyone has the switchboard's number. Which comes first is up to the server.
      if (other) return { result: "ambiguous", problem: `both ${found.dn} and ${other.dn} have it` };
      const entry = Object.fromEntries(attributes.map((attribute) => [attribute, found.valuesOf(attribute)]));
      return { result: "ok", dn: found.dn, found_by: key.attribute, entry };
    }
  }
  return { result: "not_found" };
}

export class LdapLookUp {
  readonly directory: Directory;
  readonly schema = new DirectorySchema();
  private readonly entries = new BoundedMap<string, Cached>(MOST_CACHED);
  /** Apart, so that a scan of unknown numbers cannot push out the entries that an outage needs. */
  private readonly misses = new BoundedMap<string, Cached>(MOST_CACHED);
  private readonly searches = new Map<string, Promise<Answer>>();
  private readonly counts = { look_up_cnt: 0, cache_hit_cnt: 0, stale_hit_cnt: 0, not_found_cnt: 0, failure_cnt: 0 };
  private poller: Timer | undefined;
  private isRetired = false;

  constructor(
    readonly plan: LdapPlan,
    private readonly clock: Clock,
  ) {
    this.directory = new Directory(plan, clock);
  }

  start(): void {
    const poll = () => this.directory.poll((connection) => this.schema.read(connection));
    this.poller = every(this.clock, milliseconds(this.plan.polling_interval), poll);
    poll();
  }

  /** Never rejects: a failure is an answer too. */
  async ask(question: Question): Promise<Answer> {
    const { counts, plan } = this;
    const id = JSON.stringify(question);
    const fresh = milliseconds(plan.cache_for);
    const recall = (cache: Map<string, Cached>, longest: number) => {
      const cached = cache.get(id);
      return cached && this.clock.monotonic() - cached.at < longest ? cached.answer : undefined;
    };
    counts.look_up_cnt++;
    const known = recall(this.entries, fresh) ?? recall(this.misses, Math.min(fresh, LONGEST_MISS_MILLISECONDS));
    if (known) {
      counts.cache_hit_cnt++;
      return known;
    }
    const stale = recall(this.entries, fresh + milliseconds(plan.stale_for));
    // The polls find out when a server is back, so no caller need wait for that.
    const answer = stale && this.directory.isDown ? undefined : await this.searchOnce(id, question);
    if (answer && answer.result !== "error" && answer.result !== "timeout") return answer;
    if (answer && !stale) return answer;
    counts.stale_hit_cnt++;
    return { ...stale, result: "ok", stale: true, problem: answer?.problem };
  }

  /** Empties the cache, or takes one subject out of it. Returns how many answers went. */
  forget(subject?: string): number {
    let count = 0;
    for (const cache of [this.entries, this.misses])
      for (const [id, cached] of cache)
        if (subject === undefined || cached.subject === subject) count += Number(cache.delete(id));
    return count;
  }

  status(): JsonObject {
    return { servers: this.directory.status(), cached_entry_cnt: this.entries.size, ...this.counts };
  }

  /** Closes once the searches under way are over. */
  retire(): void {
    this.isRetired = true;
    this.poller?.cancel();
    if (this.searches.size === 0) this.directory.close();
  }

  /** Calls that ask the same at once share one search. */
  private async searchOnce(id: string, question: Question): Promise<Answer> {
    const running = this.searches.get(id);
    if (running) return running;
    if (this.searches.size >= MOST_SEARCHES) return this.failure(new Error("too many searches are under way"));
    const searching = this.directory
      .use((connection) => search(connection, this.plan, question))
      .then(
        (answer) => this.keep(id, { subject: question.subject, answer, at: this.clock.monotonic() }),
        (error: unknown) => this.failure(error),
      );
    this.searches.set(id, searching);
    const answer = await searching;
    this.searches.delete(id);
    if (this.isRetired) this.retire();
    return answer;
  }

  private keep(id: string, cached: Cached): Answer {
    const { answer } = cached;
    const isFound = answer.result === "ok";
    if (!isFound) this.counts.not_found_cnt++;
    this.entries.delete(id);
    if (id.length + JSON.stringify(answer).length <= LONGEST_CACHED)
      (isFound ? this.entries : this.misses).set(id, cached);
    return answer;
  }

  private failure(error: unknown): Answer {
    this.counts.failure_cnt++;
    return { result: error instanceof Timeout ? "timeout" : "error", problem: messageOf(error) };
  }
}
