/** How a plan rewrites each number of a call, in the order of routing/engine.ts. */
import type { Route } from "../../schemas/route.js";
import type { RoutingNap } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import { own, textOf } from "../util/json.js";
import { byName, memoize, obtain } from "../util/maps.js";
import { agreement } from "./sets/equality.js";
import { Rewriters, type Rewriter } from "./sets/rewriters.js";
import type { NumberSet, Space, State } from "./sets/states.js";
import { remapCase } from "./sets/substitution.js";
import { stepsOf } from "./side.js";

/** The other diverting and asserted numbers of a call are rewritten as one of these is, and nothing matches them. */
export const NUMBERS = ["called", "calling", "private_address", "redirecting_number"] as const;
export type NumberName = (typeof NUMBERS)[number];

/** The first of its remaps that matches applies. */
export interface Step {
  readonly remaps: readonly string[];
  readonly skipsEmpty?: boolean;
}
export type Steps = readonly Step[];

const WITH_PLUS = "/^\\+?(\\d+)$/+\\1/";
const WITHOUT_PLUS = "/^\\+?(\\d+)$/\\1/";

export const napsOf = memoize((plan: Plan) => byName(plan.routing.naps));
const remapsNoa = memoize((plan: Plan) => stepsOf(plan).includes("noa_npi_remap"));

export const columnOf = ({ routing }: Plan, route: Route, name: string): string =>
  textOf(own(route.custom_attributes, name)) || (own(routing.routeDefaults, name) ?? "");

const remap = (text = ""): Steps => (text === "" ? [] : [{ remaps: [text] }]);

function ruled(rules: RoutingNap["incomingNumberRules"], number: NumberName): Steps {
  const remaps = (number === "called" ? rules?.called : rules?.calling) ?? [];
  return remaps.length === 0 ? [] : [{ remaps, skipsEmpty: number !== "called" && number !== "calling" }];
}

/** From the number as it arrives to the one that routes match. */
export function incomingSteps(plan: Plan, name: string, number: NumberName): Steps {
  const nap = napsOf(plan).get(name);
  return [
    ...ruled(nap?.incomingNumberRules, number),
    ...remap(number === "called" ? nap?.columns.called_pre_remap : ""),
  ];
}

/** From what a route's remap gives to the number that is sent. */
export function leavingSteps(plan: Plan, route: Route, number: NumberName): Steps {
  const nap = napsOf(plan).get(route.remapped_nap);
  const steps = ruled(nap?.outgoingNumberRules, number);
  if (!remapsNoa(plan) || (number !== "called" && number !== "calling")) return steps;
  const column = `remapped_${number}_noa`;
  const noa = columnOf(plan, route, column) || nap?.columns[column];
  return noa ? [...steps, ...remap(noa === "international_number" ? WITH_PLUS : WITHOUT_PLUS)] : steps;
}

/** From the number that routes match to the one that is sent. */
export function routeSteps(plan: Plan, route: Route, number: NumberName): Steps {
  const remaps = {
    called: route.remapped_called,
    calling: route.remapped_calling,
    private_address: columnOf(plan, route, "remapped_private_address"),
    redirecting_number: "",
  };
  return [...remap(remaps[number]), ...leavingSteps(plan, route, number)];
}

export const allSteps = (plan: Plan, nap: string, route: Route, number: NumberName): Steps => [
  ...incomingSteps(plan, nap, number),
  ...routeSteps(plan, route, number),
];

export const keyOf = (steps: Steps): string => (steps.length === 0 ? "" : JSON.stringify(steps));

export class Remaps {
  readonly rewriters: Rewriters;
  private readonly cases = new Map<string, [NumberSet, Rewriter]>();
  private readonly chains = new Map<string, Rewriter>();
  private readonly agreements = new Map<string, { set: NumberSet | undefined }>();

  constructor(private readonly space: Space) {
    this.rewriters = new Rewriters(space);
  }

  rewriterOf(steps: Steps): Rewriter {
    const { rewriters, space } = this;
    return obtain(this.chains, keyOf(steps), () =>
      steps.reduce((earlier, { remaps, skipsEmpty }) => {
        const cases = remaps.map((text) => obtain(this.cases, text, () => remapCase(rewriters, text)));
        if (skipsEmpty) cases.unshift([space.end, rewriters.unchanged]);
        return rewriters.inTurn(earlier, rewriters.firstOf(cases));
      }, rewriters.unchanged),
    );
  }

  /** Gives a number the facts that `state` has for what the steps make of it. */
  through(steps: Steps, state: State): State {
    if (state === this.space.none || state === this.space.all) return state;
    return this.rewriters.through(this.rewriterOf(steps), state);
  }

  /** The numbers that both make the same of. Undefined if that cannot be worked out. */
  agreement(left: Steps, right: Steps): NumberSet | undefined {
    if (keyOf(left) === keyOf(right)) return this.space.all;
    const find = () => ({ set: agreement(this.space, this.rewriterOf(left), this.rewriterOf(right)) });
    return obtain(this.agreements, `${keyOf(left)}\n${keyOf(right)}`, find).set;
  }
}
