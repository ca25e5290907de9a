import { andThen, type Eventually } from "../util/async.js";
import { messageOf } from "../util/failure.js";
import { objectOf } from "../util/json.js";
import { Engine } from "./engine.js";
import { faulty } from "./faulty.js";
import type { RoutingFilter } from "./filter.js";
import { findFilter } from "./find-filter.js";
import { RouteTable } from "./route-table.js";
import type { Decision, LookUpService, Outcome, Router, RoutingPlan, RoutingRequest } from "./types.js";

const MOST_LOOK_UPS = 8;

/** Rejects if the plan cannot be run. */
export async function openRouter(plan: RoutingPlan, added: readonly RoutingFilter[]): Promise<Router> {
  const filters = plan.settings.filters.map((name) => findFilter(name, added));
  if (!plan.ruby) return new Engine(await RouteTable.build(plan), filters);
  const { openRubyRouter } = await import("./ruby/router.js");
  return openRubyRouter(plan, plan.ruby, filters);
}

/** Routes a call, running again after each look-up that routing asks for. Whatever goes wrong fails only this call. */
export function route(router: Router, request: RoutingRequest, lookUp: LookUpService, asked = 0): Eventually<Decision> {
  const broken = (error: unknown) => faulty(request, `Routing failed: ${messageOf(error)}`);
  const follow = (outcome: Outcome): Eventually<Decision> => {
    if (!("lookUp" in outcome)) return outcome;
    if (asked === MOST_LOOK_UPS) return faulty(request, `Routing asked for more than ${MOST_LOOK_UPS} look-ups`);
    const { kind, query } = outcome.lookUp;
    // A script asks for dynamic routes with its question, and they are made once there is an answer.
    const options = query.add_dynamic_routes === undefined ? {} : { add_dynamic_routes: query.add_dynamic_routes };
    return andThen(lookUp(outcome.lookUp, request), (answers) => {
      const params = {
        ...request.params,
        ...answers,
        [kind]: { result: "timeout", ...options, ...objectOf(answers[kind]) },
      };
      return route(router, { ...request, params }, lookUp, asked + 1);
    });
  };
  try {
    const decision = andThen(router.decide(request), follow);
    return decision instanceof Promise ? decision.catch(broken) : decision;
  } catch (error) {
    return broken(error);
  }
}
