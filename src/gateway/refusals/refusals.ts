/** Remembers and logs the requests that were refused without a call. Anyone can send those, so all of it is bounded. */
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Message } from "../../sip/message.js";
import { senderOf, senderTransport, type Hop } from "../../sip/transport/transport.js";
import { unescapeUser, uriOf } from "../../sip/uri.js";
import { joinHostPort } from "../../util/addresses.js";
import { inSlices } from "../../util/async.js";
import { quickHash } from "../../util/hash.js";
import type { JsonObject } from "../../util/json.js";
import { BoundedMap } from "../../util/maps.js";
import type { Core } from "../model.js";
import { QUIET_MILLISECONDS, type Service } from "../service.js";
import { explain, type Reason, type Refusal } from "./explain.js";
import { nearestNap, type Explanation } from "./nearest.js";

const MOST_ADDRESSES = 200;
/** So that one scanner, trying every port and method, pushes out only its own. */
const MOST_PER_ADDRESS = 10;
const MOST_LINES_A_MINUTE = 10;
const LONGEST_TEXT = 64;
/** A challenge is a step of an ordinary call. Only this many in a row, with no password after them, are a fault. */
const UNANSWERED_CHALLENGES = 3;

/** Requests that were refused alike, with the particulars of the last. */
interface Entry {
  readonly reason: Reason;
  readonly status: number;
  readonly method: string;
  readonly firstAt: number;
  readonly lastAt: number;
  readonly count: number;
  readonly source: Hop;
  readonly calling: string;
  readonly called: string;
  /** Tells a retransmission from a new request. */
  readonly hash: number;
  /** Finding the nearest NAP looks at them all, so it waits until someone asks. */
  explanation: Explanation | undefined;
  loggedAt: number;
}

/** A copy, since a slice would keep its whole message in memory. */
const printable = (text: string) =>
  Buffer.from(text.slice(0, LONGEST_TEXT))
    .toString()
    .replace(/\p{Cc}/gu, "?");

const userOf = (address: string) => printable(unescapeUser(uriOf(address)?.user ?? ""));

/** A connection comes from a new port each time. */
function keyOf(source: Hop, method: string, status: number): string {
  const transport = senderTransport(source);
  return `${transport} ${transport === "UDP" ? source.port : ""} ${method} ${status}`;
}

const isFault = ({ status, count }: Entry) => status !== 401 || count >= UNANSWERED_CHALLENGES;

export class Refusals implements Service {
  readonly operations = { refusals: () => this.list() };
  private readonly byAddress = new BoundedMap<string, BoundedMap<string, Entry>>(MOST_ADDRESSES);
  private minute = { startedAt: -Infinity, lines: 0 };
  private unlogged = 0;

  constructor(private readonly core: Pick<Core, "clock" | "configuration" | "context">) {}

  /** What was refused is explained by the NAPs of its time, not by those of the next plan. */
  async prepare(): Promise<PreparedPlan> {
    await this.explainAll();
    return { commit: () => undefined, discard: () => undefined };
  }

  note(request: Message, hop: Hop, refusal: Refusal): void {
    const source = senderOf(hop);
    const { reason, status } = refusal;
    const now = this.core.clock.now();
    const method = printable(request.method);
    const key = keyOf(source, method, status);
    const entries = this.byAddress.get(source.address) ?? new BoundedMap<string, Entry>(MOST_PER_ADDRESS);
    const found = entries.get(key);
    const earlier = found?.reason === reason ? found : undefined;
    const hash = quickHash(`${request.branch} ${request.callId} ${request.sequence}`);
    if (earlier?.hash === hash) return;
    const entry: Entry = {
      reason,
      status,
      method,
      firstAt: earlier?.firstAt ?? now,
      lastAt: now,
      count: (earlier?.count ?? 0) + 1,
      source,
      calling: userOf(request.from),
      called: userOf(`<${request.uri}>`) || userOf(request.to),
      hash,
      explanation: reason === "unknown_source" ? undefined : explain(refusal),
      loggedAt: earlier?.loggedAt ?? -Infinity,
    };
    entries.set(key, entry);
    this.byAddress.set(source.address, entries);
    if (isFault(entry)) this.log(entry);
  }

  /** The source has given its password, so the challenges before that were no refusals. */
  noteAuthorized({ method }: Message, hop: Hop): void {
    const source = senderOf(hop);
    const entries = this.byAddress.get(source.address);
    if (entries?.delete(keyOf(source, method, 401)) && entries.size === 0) this.byAddress.delete(source.address);
  }

  private explanationOf(entry: Entry): Explanation {
    return (entry.explanation ??= nearestNap([...this.core.configuration.naps.values()], entry.source));
  }

  private messageOf(entry: Entry): string {
    return `${joinHostPort(entry.source.address, entry.source.port)} was refused; ${this.explanationOf(entry).why}`;
  }

  private log(entry: Entry): void {
    const now = this.core.clock.monotonic();
    if (now - this.minute.startedAt >= QUIET_MILLISECONDS) this.minute = { startedAt: now, lines: 0 };
    if (now - entry.loggedAt < QUIET_MILLISECONDS || this.minute.lines >= MOST_LINES_A_MINUTE) {
      this.unlogged++;
      return;
    }
    const { method, status, source } = entry;
    const fields = { source: source.address, method, status, unlogged: this.unlogged };
    this.core.context.log("warn", this.messageOf(entry), fields);
    entry.loggedAt = now;
    this.minute.lines++;
    this.unlogged = 0;
  }

  private async explainAll(): Promise<Entry[]> {
    const entries = [...this.byAddress.values()].flatMap((ofAddress) => [...ofAddress.values()]).filter(isFault);
    await inSlices(entries, (entry) => this.explanationOf(entry));
    return entries;
  }

  private async list(): Promise<JsonObject[]> {
    const entries = (await this.explainAll()).reverse().sort((a, b) => b.lastAt - a.lastAt);
    return entries.map((entry) => {
      const { source, method, calling, called, reason, status, count } = entry;
      const { nap, setting } = this.explanationOf(entry);
      return {
        address: source.address,
        port: source.port,
        transport: senderTransport(source),
        method,
        calling,
        called,
        reason,
        status,
        message: this.messageOf(entry),
        count,
        first_time: new Date(entry.firstAt).toISOString(),
        last_time: new Date(entry.lastAt).toISOString(),
        nap,
        setting,
      };
    });
  }
}
