/** Routes live calls by one plan. */
import { noServiceFor } from "../routing/faulty.js";
import { route } from "../routing/router.js";
import type { CallParams, Decision, LookUpService, NapStatuses, Router } from "../routing/types.js";
import { scriptFields } from "../runtime/status.js";
import type { Eventually } from "../util/async.js";
import type { JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import type { ActiveConfiguration } from "./active-configuration.js";
import { registeredUsers } from "./location/registered-users.js";
import type { Call } from "./model.js";
import { spanStarts, withLocalMedia } from "./script-inputs.js";
import type { LookUpHandler, Service } from "./service.js";

/** Scripts see NAP status that is at most this old. */
const STATUS_MILLISECONDS = 100;
const MOST_CALLS_WAITING = 20_000;
const MOST_OUTPUT_LINES = 50;
const MOST_WARNINGS_LOGGED = 1000;

/** Only a call's first routing is kept for replay. Later ones would count it again, and digits may be a PIN. */
const isFirstRouting = (parameters: CallParams, params: JsonObject) =>
  parameters.collected_digits === undefined && params.contacts === undefined && params.transfer === undefined;

export class CallRouter implements NapStatuses {
  /** By kind of look-up. */
  private readonly handlers: ReadonlyMap<string, LookUpHandler>;
  private status = { at: -Infinity, time: 0, fields: new Map<string, JsonObject>() };
  private readonly warned = new Set<string>();
  private waiting = 0;
  private isRetired = false;

  /** `onFault` is told when a script or filter breaks. */
  constructor(
    private readonly router: Router,
    private readonly configuration: ActiveConfiguration,
    private readonly services: readonly Service[],
    private readonly onFault: (fault: string) => void,
  ) {
    this.handlers = new Map(services.flatMap((service) => Object.entries(service.lookUps ?? {})));
  }

  get isFull(): boolean {
    return this.waiting >= MOST_CALLS_WAITING;
  }

  get monotonicTime(): number {
    return this.status.at;
  }

  isAvailable(name: string): boolean {
    return this.configuration.naps.get(name)?.isAvailable ?? false;
  }

  fields(name: string): JsonObject {
    const { at, time, fields } = this.status;
    const nap = this.configuration.naps.get(name);
    if (!nap) return {};
    const mostCalls = this.configuration.settings.maximum_calls;
    return obtain(fields, name, () => {
      const status = scriptFields(nap.settings, nap.facts(at), mostCalls, time);
      for (const service of this.services) Object.assign(status, service.napFields?.(name));
      return this.configuration.isScripted ? { ...status, since: spanStarts(nap) } : status;
    });
  }

  route(call: Call, parameters: CallParams, params: JsonObject): Eventually<Decision> {
    if (!this.configuration.isScripted) return this.decide(call, parameters, params);
    const users = registeredUsers(parameters, call.core.bindings, call.core.clock.monotonic());
    return this.decide(call, withLocalMedia(parameters, call), { ...params, ...users });
  }

  /** A call that waits for a look-up still finishes by this plan. */
  retire(): void {
    this.isRetired = true;
    if (this.waiting === 0) this.router.close();
  }

  private decide(call: Call, parameters: CallParams, params: JsonObject): Eventually<Decision> {
    const time = call.core.clock.now();
    const at = call.core.clock.monotonic();
    if (at - this.status.at > STATUS_MILLISECONDS) this.status = { at, time, fields: new Map() };
    let answers = params;
    const lookUp: LookUpService = async ({ kind, query }, request) => {
      const ask = this.handlers.get(kind);
      if (!ask) throw new Error(noServiceFor(kind));
      const answer = call.isFinished ? {} : await ask(query, call, request, this.configuration.settings);
      answers = { ...answers, ...answer };
      return answer;
    };
    const done = (decision: Decision) => {
      if (isFirstRouting(parameters, params)) call.core.context.recordCall(parameters, answers, time);
      for (const line of decision.output.slice(0, MOST_OUTPUT_LINES)) call.log("info", `Script: ${line}`);
      if (decision.warnings) this.warnOnce(call, decision.warnings);
      if (decision.fault !== undefined) {
        call.log("error", decision.fault);
        this.onFault(decision.fault);
      }
      return decision;
    };
    const decision = route(this.router, { call: parameters, params, time, naps: this, random: Math.random }, lookUp);
    if (!(decision instanceof Promise)) return done(decision);
    this.waiting++;
    return decision.then(done).finally(() => {
      this.waiting--;
      if (this.waiting === 0 && this.isRetired) this.router.close();
    });
  }

  private warnOnce(call: Call, warnings: readonly string[]): void {
    for (const warning of warnings) {
      if (this.warned.has(warning) || this.warned.size >= MOST_WARNINGS_LOGGED) continue;
      this.warned.add(warning);
      call.log("warn", `Script: ${warning}`);
    }
  }
}
