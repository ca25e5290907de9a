/** A configuration as the analysis sees it: a plan to split numbers by, and the real engine to route examples. */
import type { ExampleCall } from "../../schemas/impact.js";
import type { Attempt, CallParams } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import type { Eventually } from "../util/async.js";

export interface Probe {
  readonly call: CallParams;
  readonly time: number;
  /** Whether the time could matter. */
  readonly isTimed: boolean;
  /** The NAPs that are unavailable. */
  readonly down: readonly string[];
}

export interface WeighedAttempt extends Pick<Attempt, "route" | "call" | "tier" | "forkGroup" | "application"> {
  readonly weight?: number;
  /** Its fork group comes after a higher one, so only an outage could have it tried. */
  readonly isSkipped?: boolean;
}

export interface Routed {
  readonly reason: string;
  readonly attempts: readonly WeighedAttempt[];
}

export interface Side {
  readonly plan: Plan;
  route(probe: Probe): Eventually<Routed>;
  /** The columns in which the engine has found a value so far. */
  readonly columnsRead: ReadonlySet<string>;
  /** The names of the header rule sets that may change a number. */
  readonly renumbering: ReadonlySet<string>;
}

/** `states` bounds the automata, and `calls` the examples that are routed. */
export interface Budget {
  readonly states: number;
  readonly calls: number;
}

export function exampleOf({ call, time, isTimed, down }: Probe): ExampleCall {
  const { nap, called, calling, ...others } = call;
  return {
    call_params: { nap, called, ...(calling !== "" && { calling }), ...others },
    ...(isTimed && { time: new Date(time).toISOString() }),
    ...(down.length > 0 && { nap_list: down.map((name) => ({ name, availability_percent: 0 })) }),
  };
}

const bare = (name: string) => name.replace(/\.rb$/, "");

/** The filters that the gateway names, and then its script. */
export function stepsOf({ routing: { settings } }: Plan): string[] {
  return [...settings.filters, settings.routing_script].map(bare);
}

/** Whether one of these scripts or filters may run. A stored script may call any. */
export function mayRun(plans: readonly Plan[], ...names: string[]): boolean {
  return plans.some((plan) => plan.routing.ruby !== undefined || stepsOf(plan).some((step) => names.includes(step)));
}

export const comparesCosts = (plans: readonly Plan[]): boolean => mayRun(plans, "least_cost_routing", "minimum_margin");
