/** What a routing filter is, and what it gets to work with. */
import type { LookUpKind } from "../../schemas/look-up-kinds.js";
import type { Route } from "../../schemas/route.js";
import { objectOf, type JsonObject, type MutableJson } from "../util/json.js";
import { CallRates } from "./rates.js";
import type { RouteTable } from "./route-table.js";
import type { Attempt, CallParams, LookUp, RoutingRequest } from "./types.js";

/** A route that matches the call. Lower ranks go first, compared item by item; ties are drawn by weight. */
export interface Candidate {
  readonly route: Route;
  rank: number[];
  weight: number;
}

/** Ends routing: with a cause to refuse the call, or with a question after which routing starts again. */
export type Verdict = { readonly refuse: string } | { readonly lookUp: LookUp };

/** A step of routing. It must be synchronous and keep no state, since a call may be routed more than once. */
export interface RoutingFilter {
  /** As gateways/gateway.filters names it. */
  readonly name: string;
  /** Before routes are matched. May change `routing.call`. */
  before?(routing: Routing): Verdict | undefined;
  /** Drops, adds or re-ranks the matching routes. */
  after?(candidates: Candidate[], routing: Routing): Candidate[];
  /** Changes one outgoing call, `attempt.call`. */
  afterRemap?(attempt: Attempt, routing: Routing): void;
}

/** One of the numbers that a call is routed to in turn. Without `called`, it is the call's own. */
export interface Target {
  readonly called?: string;
  readonly host?: string;
  /** Empty leaves the label to the digit maps. */
  readonly label: string;
}

/** One run of the engine for one call. */
export class Routing {
  /** A copy of the incoming call. */
  readonly call: CallParams;
  readonly params: MutableJson;
  readonly explanation: string[] = [];
  /** What the digit maps say of the call, if label_routing has run and found anything. */
  label = "";
  /** Set by a filter's `before`: routes are then chosen for each of these. */
  targets?: readonly Target[];
  /** The one of them that this run is for. */
  target?: Target;
  private callRates: CallRates | undefined;

  constructor(
    readonly table: RouteTable,
    readonly request: RoutingRequest,
  ) {
    this.call = { ...request.call };
    this.params = { ...request.params };
  }

  /** The cost and the price of the call as it now is. */
  get rates(): CallRates {
    return (this.callRates ??= new CallRates(this.table.plan, this.call, this.request.time));
  }

  /** Adds a line to the explanation that simulate and call traces show. */
  note(text: string): void {
    this.explanation.push(text);
  }

  /** The answer to a look-up, once there is one. */
  answer(kind: LookUpKind): JsonObject | undefined {
    const answer = objectOf(this.params[kind]);
    return answer.result === undefined ? undefined : answer;
  }

  /** Sets parameters of the bridge between the legs, such as maximum_call_duration. */
  setBridge(values: JsonObject): void {
    this.params.bridge = { ...objectOf(this.params.bridge), ...values };
  }

  /** The candidates for which `objection` gives no reason, with a note for each of the others. */
  without(candidates: Candidate[], objection: (route: Route) => string | false | undefined): Candidate[] {
    return candidates.filter(({ route }) => {
      const reason = objection(route);
      if (reason) this.note(`Route "${route.name}" is skipped: ${reason}`);
      return !reason;
    });
  }
}

/** A column's number, or `otherwise` if it is empty or no number. */
export function numberOr(text: string, otherwise: number): number {
  const value = text === "" ? NaN : Number(text);
  return Number.isFinite(value) ? value : otherwise;
}
