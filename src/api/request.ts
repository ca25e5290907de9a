/** Requests and replies, free of the socket that they travel on. */
import type { Site } from "../../schemas/tree.js";
import type { CentralLogins } from "../access/central/central-logins.js";
import type { Logins, Login } from "../access/logins.js";
import type { Actor } from "../access/rights.js";
import type { Credential } from "../access/standing.js";
import type { Throttle } from "../access/throttle.js";
import type { Cluster } from "../cluster/cluster.js";
import type { Deployer } from "../deploy/deployer.js";
import type { Validator } from "../deploy/validator.js";
import type { History } from "../history/history.js";
import type { Monitor } from "../monitor/monitor.js";
import type { SyslogLog } from "../monitor/syslog-log.js";
import type { RuntimeHost } from "../runtime/host.js";
import type { Store } from "../store/store.js";
import { pathText, type Path } from "../tree/element.js";
import { withMeta } from "../tree/render.js";
import type { Updates } from "../updates/updates.js";
import type { Clock } from "../util/clock.js";
import { Failure, type Fault } from "../util/failure.js";
import { switchOf, type Json, type JsonObject } from "../util/json.js";
import type { Log } from "../util/log.js";
import { TimeZone } from "../util/time-zone.js";
import { didYouMean, quote } from "../util/words.js";

/** What handlers work with. */
export interface Services {
  readonly system: string;
  readonly data: string;
  readonly runtime: string;
  readonly site: Site;
  readonly meta: boolean;
  readonly store: Store;
  /** If the store is shared. */
  readonly cluster: Cluster | undefined;
  readonly logins: Logins;
  readonly central: CentralLogins;
  /** Counts wrong passwords of local users, and wrong tokens. */
  readonly throttle: Throttle;
  readonly host: RuntimeHost;
  readonly validator: Validator;
  readonly deployer: Deployer;
  readonly monitor: Monitor;
  readonly syslog: Pick<SyslogLog, "status">;
  readonly history: History;
  readonly updates: Updates;
  readonly clock: Clock;
  readonly log: Log;
}

export interface ApiRequest {
  readonly method: string;
  readonly path: Path;
  readonly query: Query;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly actor: Actor;
  /** Present if a password or a cookie proved who it is. */
  readonly login?: Login;
  /** Absent if the request was passed on by a node of an earlier release. */
  readonly credential?: Credential;
  /** The connection's address, then those of X-Forwarded-For, nearest first. Absent if another node passed it on. */
  readonly hops?: readonly string[];
  /** The body, decompressed. Nothing is read until this is called. */
  readonly bytes: () => Promise<Buffer>;
}

export interface Reply {
  /** 200 unless given. */
  readonly status?: number;
  /** A Buffer needs a Content-Type among the headers. */
  readonly body?: Json | Buffer;
  /** In place of a body that may be of any length. It needs a Content-Type too, and cannot pass between nodes. */
  readonly stream?: AsyncIterable<string | Buffer>;
  readonly headers?: Readonly<Record<string, string>>;
}

export class MethodNotAllowed extends Failure {
  constructor(
    readonly allowed: readonly string[],
    why: string,
  ) {
    super(405, `${why}. This path takes ${allowed.join(", ")}`);
  }
}

export function done(message: string, warnings: readonly Fault[] = [], more: JsonObject = {}): Reply {
  return { body: { message, ...more, warnings: warnings.length > 0 ? warnings : undefined } };
}

/** The reply of an action that reads, with the key that --meta adds. */
export const shown = (body: JsonObject, { path }: ApiRequest, { meta }: Services): Reply => ({
  body: meta ? withMeta(body, pathText(path)) : body,
});

export function headerOf({ headers }: Pick<ApiRequest, "headers">, name: string): string {
  const value = headers[name];
  return Array.isArray(value) ? value.join(", ") : (value ?? "");
}

/** Decodes twice, since clients that escape a dot often escape the escape too. No name holds a %. */
export function parsePath(pathname: string): Path {
  const segments = pathname.split("/").slice(1);
  if (segments.at(-1) === "") segments.pop();
  try {
    return pathname.includes("%")
      ? segments.map((segment) => decodeURIComponent(decodeURIComponent(segment)))
      : segments;
  } catch {
    throw new Failure(400, "The path is not valid percent-encoded UTF-8, or a name in it holds a %");
  }
}

const WITHOUT_ZONE = /^\d{4}[-/]\d\d?[-/]\d\d?([T ]\d\d?:\d\d(:\d\d(\.\d+)?)?)?$/;

export class Query {
  private readonly values: ReadonlyMap<string, string>;

  constructor(readonly search: string) {
    this.values = new Map(search === "" ? [] : new URLSearchParams(search));
  }

  /** A misspelt parameter must not pass for an absent one. `_` is what libraries add to defeat caches. */
  allowOnly(names: readonly string[]): void {
    if (this.search === "") return;
    for (const [name, value] of new URLSearchParams(this.search)) {
      if (name !== "_" && !names.includes(name))
        throw new Failure(400, `This request takes no parameter ${quote(name)}${didYouMean(name, names)}`);
      if (name !== "_" && value !== this.values.get(name))
        throw new Failure(400, `The parameter ${name} is given twice, with different values`);
    }
  }

  text(name: string): string | undefined {
    return this.values.get(name);
  }

  flag(name: string, otherwise = false): boolean {
    const value = this.values.has(name) ? switchOf(this.values.get(name)) : otherwise;
    if (value === undefined) throw new Failure(400, `The parameter ${name} must be yes, true, 1, no, false or 0`);
    return value;
  }

  count(name: string, otherwise: number, least = 0, most = Number.MAX_SAFE_INTEGER): number {
    const text = this.values.get(name);
    if (text === undefined) return otherwise;
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most) {
      throw new Failure(
        400,
        `The parameter ${name} must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ""}`,
      );
    }
    return Number(text);
  }

  /** Milliseconds since 1970. `zone` is that of a time that names none. */
  time(name: string, zone?: string): number | undefined {
    // An unescaped + in a query arrives as a space.
    const text = this.values
      .get(name)
      ?.replace(/(?<! ) +(\d\d:?\d\d)$/, (whole, offset: string, at: number) => (at > 11 ? `+${offset}` : whole));
    if (text === undefined) return undefined;
    const isLocal = zone !== undefined && WITHOUT_ZONE.test(text);
    const written = isLocal ? `${text.replace("T", " ")} UTC` : text;
    const time = /^\d{9,10}$/.test(text) ? Number(text) * 1000 : Date.parse(written);
    if (Number.isNaN(time)) throw new Failure(400, `The parameter ${name} must be a time such as 2026-01-31T22:00:00Z`);
    return isLocal ? TimeZone.named(zone).fromLocal(time) : time;
  }
}
