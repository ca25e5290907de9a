import type { Simulation } from "../../schemas/route-test.js";
import { parseOwn, type Json, type JsonObject } from "../util/json.js";
import { AutomaticUpdates } from "./automatic-updates.js";
import { CallRecords } from "./history.js";
import { ApiError, exchange, isJson, openStream, type HttpReply } from "./http.js";
import { LiveCalls } from "./live-calls.js";
import { queryOf } from "./query.js";
import { Registrations } from "./registrations.js";
import type * as Api from "./types.js";

export interface ClientOptions {
  /** Such as http://127.0.0.1:12358. A path in it is put before every request's. */
  readonly url: string;
  readonly user?: string;
  readonly password?: string;
  /** In place of a user and password. */
  readonly token?: string;
  /** The certificates to trust for HTTPS, in PEM, in place of the system's. */
  readonly ca?: string | Buffer;
  /** For each request, in milliseconds. */
  readonly timeout?: number;
}

export interface RequestOptions {
  /** Bytes go as they are, and anything else as JSON. */
  readonly body?: Buffer | object | Json;
  readonly headers?: Readonly<Record<string, string>>;
}

function guardOf(etag: string | null | undefined): Record<string, string> | undefined {
  if (etag === undefined) return undefined;
  return etag === null ? { "If-None-Match": "*" } : { "If-Match": etag };
}

export interface ReadingOptions {
  /** The system that is to answer, if not the one at this URL. */
  readonly system?: string;
  /** The body came from YAML, so the schema is to decide whether 5060 is a number or text. */
  readonly untyped?: boolean;
  /** False skips unknown attributes with a warning. */
  readonly strict?: boolean;
}

export interface PlanOptions extends ReadingOptions {
  /** Sends OPTIONS to each new or changed NAP address. */
  readonly probe?: boolean;
}

export interface ApplyOptions extends ReadingOptions {
  /** From a plan. The apply is refused with 412 if the stored configuration has changed since. */
  readonly etag?: string | null;
  readonly activate?: boolean;
  /** A duration such as "10 minutes". */
  readonly confirmWithin?: string;
  readonly canary?: Api.CanaryOptions;
  /** The revision keeps both. */
  readonly message?: string;
  readonly commit?: string;
  /** Refuses with 409 to overwrite what someone has activated since the last apply. */
  readonly refuseDrift?: boolean;
}

export interface TypedCollection<T> {
  list(): Promise<Record<string, T>>;
  get(name: string): Promise<T>;
  create(element: Api.Patch<T> & { name: string }): Promise<Api.Done>;
  update(name: string, patch: Api.Patch<T>): Promise<Api.Done>;
  remove(name: string): Promise<Api.Done>;
}

const TIMEOUT = 5 * 60_000;
/** A stream of events is never silent for a third of this. */
const LONGEST_SILENCE = 30_000;

/** The path of these collection and element names, whatever characters they hold. */
export const pathOf = (...names: string[]): string => `/${names.map(encodeURIComponent).join("/")}`;

const activationOf = ({ confirmWithin, canary, message, commit, refuseDrift }: ApplyOptions) => ({
  confirm_within: confirmWithin,
  canary: canary && String(canary.percent ?? 10),
  canary_for: canary?.duration,
  if_too_few_calls: canary?.if_too_few_calls,
  message,
  commit,
  refuse_drift: refuseDrift,
});

function baseOf(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // The text is not quoted, since it may hold a password.
  if (!url || !/^https?:$/.test(url.protocol) || url.search !== "" || url.hash !== "")
    throw new Error("The URL must look like http://127.0.0.1:12358 or https://gateway.example:12358");
  if (url.username !== "" || url.password !== "") throw new Error("Give the user and password apart from the URL");
  return url.href.replace(/\/+$/, "");
}

/** The API of one server. A refusal throws an ApiError, and the lack of a reply a ConnectionError. */
export class Client {
  readonly url: string;
  readonly callRecords: CallRecords = new CallRecords(this);
  readonly automaticUpdates: AutomaticUpdates = new AutomaticUpdates(this);
  readonly registrations: Registrations = new Registrations(this);
  readonly liveCalls: LiveCalls = new LiveCalls({
    json: (method, path, options) => this.json(method, path, options),
    stream: (path, headers, signal) =>
      openStream({ ...this.describe("GET", path, headers), timeout: LONGEST_SILENCE }, signal),
  });
  // Private to the language as well, so that logging a client does not print its credentials.
  readonly #authorization: string;
  private readonly transport: { readonly ca?: string | Buffer; readonly timeout: number };

  constructor({ url, user = "root", password = "", token, ca, timeout = TIMEOUT }: ClientOptions) {
    this.url = baseOf(url);
    this.#authorization =
      token === undefined ? `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}` : `Bearer ${token.trim()}`;
    this.transport = { ca, timeout };
  }

  /** Any request. `path` may have a query. */
  async request(method: string, path: string, { body, headers }: RequestOptions = {}): Promise<HttpReply> {
    const reply = await exchange({
      ...this.describe(method, path, headers),
      body: body === undefined || Buffer.isBuffer(body) ? body : Buffer.from(JSON.stringify(body)),
    });
    if (reply.status !== 200 && reply.status !== 304) throw new ApiError(reply);
    return reply;
  }

  get<T = JsonObject>(path: string): Promise<T> {
    return this.json("GET", path);
  }

  put<T = Api.Done>(path: string, body: object): Promise<T> {
    return this.json("PUT", path, { body });
  }

  post<T = Api.Done>(path: string, body: object = {}): Promise<T> {
    return this.json("POST", path, { body });
  }

  delete(path: string): Promise<Api.Done> {
    return this.json("DELETE", path);
  }

  collection<Key extends keyof Api.Collections>(
    configuration: string,
    key: Key,
  ): TypedCollection<Api.Collections[Key]> {
    return this.collectionAt("configurations", configuration, key);
  }

  rateDecks(configuration: string, fileDb = "File_DB"): TypedCollection<Api.RateDeck> {
    return this.collectionAt("configurations", configuration, "file_dbs", fileDb, "rate_decks");
  }

  /** A standard script as Ruby, ready to store in routing_scripts. */
  standardScript(name: string): Promise<{ name: string; content: string }> {
    return this.get(pathOf("standard_scripts", name));
  }

  registryNumbers(configuration: string, registry: string): TypedCollection<Api.RegistryNumber> {
    return this.collectionAt("configurations", configuration, "number_registries", registry, "registry_numbers");
  }

  loginServers(): TypedCollection<Api.LoginServer> {
    return this.collectionAt("login_servers");
  }

  private collectionAt<T>(...path: string[]): TypedCollection<T> {
    const at = (...name: string[]) => pathOf(...path, ...name);
    return {
      list: async () => withoutMeta(await this.get(`${at()}?recursive=yes`)),
      get: (name) => this.get(at(name)),
      create: (element) => this.post(at(), element),
      update: (name, patch) => this.json("PUT", at(name), { body: Object.assign({}, patch) }),
      remove: (name) => this.delete(at(name)),
    };
  }

  session(): Promise<Api.Session> {
    return this.get("/session");
  }

  /** A whole configuration. Its secrets read as "Not Shown". */
  configuration(name: string): Promise<JsonObject> {
    return this.get(`${pathOf("configurations", name)}?recursive=yes`);
  }

  /** Faults are an answer here, in `errors`, and not an exception. */
  validate(name: string): Promise<Api.Validation> {
    return this.post<Api.Validation>(pathOf("configurations", name, "validate")).catch(verdictOf<Api.Validation>);
  }

  /** What applying `body` would do. As with `validate`, see `errors`; only a body of the wrong shape throws. */
  plan(name: string, body: JsonObject, { untyped, strict, system, probe }: PlanOptions = {}): Promise<Api.ChangePlan> {
    const path = pathOf("configurations", name, "plan") + queryOf({ untyped, strict, system, probe });
    return this.post<Api.ChangePlan>(path, body).catch(verdictOf<Api.ChangePlan>);
  }

  /** Replaces or creates the configuration and activates it, as one step that changes nothing on failure. */
  apply(name: string, body: JsonObject, options: ApplyOptions = {}): Promise<Api.Activation> {
    const { etag, untyped, strict, activate, system } = options;
    const query = queryOf({ untyped, strict, activate, ...activationOf(options), system });
    return this.json("POST", pathOf("configurations", name, "apply") + query, { body, headers: guardOf(etag) });
  }

  /** Applies to each system in turn. At the first failure, the server reverts those already done. */
  rollOut(
    name: string,
    body: JsonObject,
    systems: readonly string[],
    options: Omit<ApplyOptions, "activate" | "system"> = {},
  ): Promise<Api.Rollout> {
    const { etag, untyped, strict } = options;
    const query = queryOf({ systems: systems.join(), untyped, strict, ...activationOf(options) });
    return this.json("POST", pathOf("configurations", name, "rollout") + query, { body, headers: guardOf(etag) });
  }

  simulate(name: string, simulation: Api.Patch<Simulation> | JsonObject): Promise<Api.SimulationResult> {
    return this.post(pathOf("configurations", name, "simulate"), simulation);
  }

  /** `against` is "active", a configuration's name or "revision:N". */
  async diff(name: string, against?: string): Promise<Api.Change[]> {
    const path = pathOf("configurations", name, "diff") + queryOf({ against });
    return (await this.get<{ changes: Api.Change[] }>(path)).changes;
  }

  /** What it would do differently to every possible call. `against` is as in `diff`. */
  impact(name: string, against?: string): Promise<Api.Impact> {
    return this.post(pathOf("configurations", name, "impact") + queryOf({ against }));
  }

  /** Without `calls`, the recent real ones. */
  replay(name: string, calls?: readonly JsonObject[]): Promise<Api.ReplayReport> {
    return this.post(pathOf("configurations", name, "replay"), { calls });
  }

  activate(system: string, configuration: string, confirmWithin?: string): Promise<Api.Activation> {
    return this.put(pathOf("systems", system), { target_configuration: configuration, confirm_within: confirmWithin });
  }

  /** Gives the configuration a share of new calls. `status` tells how it fares. */
  startCanary(system: string, configuration: string, canary: Api.CanaryOptions = {}): Promise<Api.Activation> {
    return this.put(pathOf("systems", system), { target_configuration: configuration, canary });
  }

  confirm(system: string): Promise<Api.Done> {
    return this.post(pathOf("systems", system, "confirm"));
  }

  /** Without `revision`, to the previous one. */
  rollback(system: string, revision?: number, message?: string): Promise<Api.Activation> {
    return this.post(pathOf("systems", system, "rollback"), { revision, message });
  }

  async revisions(system: string): Promise<Api.RevisionEntry[]> {
    return (await this.get<{ revisions: Api.RevisionEntry[] }>(pathOf("systems", system, "revisions"))).revisions;
  }

  lock(system: string, grace?: string): Promise<Api.Done> {
    return this.post(pathOf("systems", system, "lock"), { grace });
  }

  unlock(system: string): Promise<Api.Done> {
    return this.post(pathOf("systems", system, "unlock"));
  }

  status(system?: string): Promise<Api.SystemStatus> {
    return this.get(system === undefined ? "/status" : pathOf("systems", system, "status"));
  }

  /** Those that are active, worst first. */
  async alarms(system?: string): Promise<Api.Alarm[]> {
    return (await this.get<{ active: Api.Alarm[] }>(`/alarms${queryOf({ limit: "0", system })}`)).active;
  }

  /** Newest first. */
  async refusals(system?: string): Promise<Api.RefusedRequest[]> {
    return (await this.get<{ refusals: Api.RefusedRequest[] }>(`/refusals${queryOf({ system })}`)).refusals;
  }

  private describe(method: string, path: string, headers: RequestOptions["headers"]) {
    return {
      ...this.transport,
      method,
      url: new URL(`${this.url}/${path.replace(/^\//, "").replaceAll("#", "%23")}`),
      headers: { "Content-Type": "application/json", Authorization: this.#authorization, ...headers },
    };
  }

  private async json<T>(method: string, path: string, options?: RequestOptions): Promise<T> {
    const reply = await this.request(method, path, options);
    if (!isJson(reply)) throw new ApiError(reply);
    return parseOwn<T>(reply.body.toString());
  }
}

/** A server started with --meta adds this key to its listings. */
function withoutMeta<T>(members: Record<string, T>): Record<string, T> {
  delete members["***meta***"];
  return members;
}

function verdictOf<T>(error: unknown): T {
  if (error instanceof ApiError && error.status === 422 && error.body.tests)
    return parseOwn(JSON.stringify(error.body));
  throw error;
}
