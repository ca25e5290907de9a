/** Gives the analysis the engine of a plan, as simulate runs it. */
import type { Route } from "../../../schemas/route.js";
import type { Probe, Routed, Side } from "../../impact/side.js";
import { candidateOf, Engine } from "../../routing/engine.js";
import type { RoutingFilter } from "../../routing/filter.js";
import { findFilter } from "../../routing/find-filter.js";
import { RouteTable } from "../../routing/route-table.js";
import { openRouter } from "../../routing/router.js";
import type { Router } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import { andThen } from "../../util/async.js";
import { seededRandom } from "../../util/random.js";
import { assumedStatus, decideOffline } from "../simulate.js";
import { changeNumbers } from "../simulated-invite.js";

export interface OpenSide extends Side {
  close(): void;
}

/** Notes the columns that the engine acts on, so that one which the analysis does not know cannot pass unseen. */
class WatchedTable extends RouteTable {
  readonly columnsRead = new Set<string>();

  override column(route: Route, name: string): string {
    return this.noted(name, super.column(route, name));
  }

  override napColumn(nap: string, name: string): string {
    return this.noted(name, super.napColumn(nap, name));
  }

  private noted(name: string, value: string): string {
    if (value !== "") this.columnsRead.add(name);
    return value;
  }
}

export const renumberingIn = (plan: Plan): Set<string> =>
  new Set(plan.headerRules.filter(changeNumbers).map(({ name }) => name));

export async function openSide(plan: Plan, added: readonly RoutingFilter[]): Promise<OpenSide> {
  const { routing } = plan;
  const table = new WatchedTable(routing);
  // An attempt does not say its weight, which scripts and filters may have changed.
  const weights = new Map<Route, number>();
  const scales: RoutingFilter = {
    name: "weights",
    after(candidates) {
      for (const { route, weight } of candidates) weights.set(route, weight);
      return candidates;
    },
  };
  let router: Router;
  if (routing.ruby) router = await openRouter(routing, added);
  else {
    await table.load();
    router = new Engine(table, [...routing.settings.filters.map((name) => findFilter(name, added)), scales]);
  }
  const idle = assumedStatus(plan);
  const verifying = new Set(plan.naps.flatMap((nap) => (nap.stir_shaken.verify ? [nap.name] : [])));

  function route({ call: given, time, down }: Probe) {
    const call = { ...given };
    if (!verifying.has(call.nap)) {
      delete call.stir_result;
      delete call.stir_attestation;
    }
    const naps =
      down.length === 0
        ? idle
        : assumedStatus(
            plan,
            down.map((name) => ({ name, availability_percent: 0 })),
          );
    weights.clear();
    const decided = decideOffline(plan, router, { call, params: {}, time, naps, random: seededRandom(1) });
    return andThen(decided, ({ reason, attempts, skipped = [] }): Routed => ({
      reason,
      attempts: [...attempts, ...skipped].map(({ route, call, tier, forkGroup, application }, at) => {
        const weight = weights.get(route) ?? candidateOf(route, table).weight;
        return { route, call, tier, forkGroup, application, weight, isSkipped: at >= attempts.length };
      }),
    }));
  }

  return { plan, route, columnsRead: table.columnsRead, renumbering: renumberingIn(plan), close: () => router.close() };
}
