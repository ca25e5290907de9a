/** Routes by a Ruby script. The gateway's own `filters` run around it, in this thread. */
import { systemClock } from "../../util/clock.js";
import { equal } from "../../util/json.js";
import { withApplications } from "../applications.js";
import { attemptOf, redraw, refusal, runAfterRemap, runBefore, withRates } from "../engine.js";
import { faulty } from "../faulty.js";
import { Routing, type RoutingFilter } from "../filter.js";
import { withForkGroups } from "../fork-groups.js";
import { RouteTable } from "../route-table.js";
import { routeTargets } from "../targets.js";
import type {
  Decision,
  NapStatuses,
  Outcome,
  Router,
  RoutingPlan,
  RoutingRequest,
  RubyProgram,
  ScriptWarning,
} from "../types.js";
import { acquire, release } from "./pool.js";
import type { NapChange, ScriptDecision } from "./protocol.js";
import type { RubyThread } from "./thread.js";

const MOST_WAITING = 2000;

class RubyRouter implements Router {
  /** NAP status as the thread has it. */
  private readonly told = new Map<string, NapChange>();
  private revival: Promise<void> | undefined;
  private deciding = 0;
  private isClosed = false;

  constructor(
    private readonly table: RouteTable,
    private readonly ruby: RubyProgram,
    private readonly filters: readonly RoutingFilter[],
    private thread: RubyThread | undefined,
  ) {}

  get warnings(): readonly ScriptWarning[] {
    return this.thread?.warnings ?? [];
  }

  async decide(request: RoutingRequest): Promise<Outcome> {
    if (this.isClosed) return faulty(request, "The routing script is no longer loaded");
    if (this.deciding >= MOST_WAITING) return faulty(request, "Too many calls are waiting for the routing script");
    const routing = new Routing(this.table, request);
    const early = runBefore(routing, this.filters);
    if (early) return early;
    this.deciding++;
    try {
      return await routeTargets(routing, this.filters, (each) => this.runScript(each));
    } finally {
      if (--this.deciding === 0 && this.isClosed) this.letGo();
    }
  }

  private async runScript(routing: Routing): Promise<Outcome> {
    const { request } = routing;
    if (!this.thread?.isAlive) {
      this.revival ??= this.revive().finally(() => (this.revival = undefined));
      await this.revival;
    }
    if (!this.thread) return faulty(request, "The routing script is no longer loaded");
    const { call, params, label } = routing;
    const { time, isThorough = false, isOffline = false } = request;
    const seed = Math.floor(request.random() * 2 ** 32);
    const naps = this.changes(request.naps);
    const times = { time, napTime: request.naps.monotonicTime ?? 0, sentAt: systemClock.monotonic() };
    const job = { call, params, label, seed, naps, isThorough, isOffline, ...times };
    const outcome = await this.thread.run(job);
    return "lookUp" in outcome ? outcome : this.finish(outcome, routing);
  }

  close(): void {
    this.isClosed = true;
    if (this.deciding === 0) this.letGo();
  }

  private letGo(): void {
    if (this.thread) release(this.thread);
    this.thread = undefined;
  }

  private async revive(): Promise<void> {
    this.letGo();
    this.told.clear();
    this.thread = await acquire(this.table.plan, this.ruby);
  }

  private changes(naps: NapStatuses): NapChange[] {
    const changes: NapChange[] = [];
    for (const { name } of this.table.plan.naps) {
      const last = this.told.get(name);
      const isAvailable = naps.isAvailable(name);
      const fields = naps.fields(name);
      if (last?.isAvailable === isAvailable && last.fields === fields) continue;
      const change = { name, isAvailable, fields };
      if (last?.isAvailable !== isAvailable || !equal(last.fields, fields)) changes.push(change);
      this.told.set(name, change);
    }
    return changes;
  }

  private finish({ call, ...decision }: ScriptDecision, routing: Routing): Decision {
    const { params, explanation } = routing;
    explanation.push(...decision.explanation);
    if (decision.reason !== "ok" || decision.fault !== undefined) return { ...decision, explanation };
    Object.assign(routing.call, call);
    for (const key in params) if (!(key in decision.params)) delete params[key];
    Object.assign(params, decision.params);
    // Filters go by a route's remapped_nap, and a script may have sent the call elsewhere.
    const given = decision.attempts.map((each) => ({ ...each, route: { ...each.route, remapped_nap: each.call.nap } }));
    const calls = new Map(given.map((each) => [each.route, each.call]));
    const attempts = redraw(given, this.filters, routing).map(({ route, tier }) => {
      const call = calls.get(route);
      return call ? { route, tier, call } : attemptOf(route, tier, routing);
    });
    if (attempts.length === 0)
      return { ...refusal("no_route", routing), output: decision.output, warnings: decision.warnings };
    runAfterRemap(attempts, this.filters, routing);
    const rated = { ...decision, attempts: withRates(attempts, routing), params, explanation };
    return withForkGroups(withApplications(rated, this.table), this.table);
  }
}

export async function openRubyRouter(
  plan: RoutingPlan,
  ruby: RubyProgram,
  filters: readonly RoutingFilter[],
): Promise<Router> {
  const table = await RouteTable.build(plan);
  return new RubyRouter(table, ruby, filters, await acquire(plan, ruby));
}
