import type { Gateway } from "../../schemas/gateway.js";
import type { LookUpKind } from "../../schemas/look-up-kinds.js";
import type { RoutingRequest } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import type { Condition, PreparedPlan } from "../runtime/runtime.js";
import type { Message } from "../sip/message.js";
import type { Hop } from "../sip/transport/transport.js";
import type { Eventually } from "../util/async.js";
import type { Json, JsonObject, MutableJson } from "../util/json.js";
import type { Behaviour, Call } from "./model.js";
import type { NapState } from "./naps/nap-state.js";

/** A status reply in the making. */
export interface Report {
  readonly details: MutableJson;
  /** The details of each NAP, to add to. */
  readonly naps: ReadonlyMap<string, MutableJson>;
  readonly elements: Map<string, JsonObject>;
  readonly conditions: Condition[];
}

/**
 * Resolves to the keys to set in `params`, and stops when `call.signal` aborts. `settings` are of the plan that is
 * routing, which for a redirection or a transfer may be later than the call's own.
 */
export type LookUpHandler = (
  query: JsonObject,
  call: Call,
  request: RoutingRequest,
  settings: Gateway,
) => Promise<JsonObject>;

/** A part of the gateway that lasts across plans, such as the registrar or the call records. Everything is optional. */
export interface Service {
  /** They join every call's chain. */
  readonly behaviours?: readonly Behaviour[];
  /** The kinds of look-up that it answers. */
  readonly lookUps?: Partial<Record<LookUpKind, LookUpHandler>>;
  /** They join the runtime's operations. */
  readonly operations?: Readonly<Record<string, (input: JsonObject) => Eventually<Json>>>;
  /** Does all that can fail. Its commit runs once `core.configuration` is the new plan's, and is not awaited. */
  prepare?(plan: Plan): Eventually<PreparedPlan>;
  /** Sees each request outside a dialog before NAPs do. Returns whether it has answered it. */
  intercept?(request: Message, source: Hop): boolean;
  /** Sees every SIP message that arrives or is sent, whether of a call or not. */
  sawMessage?(direction: "in" | "out", text: string, hop: Hop): void;
  report?(report: Report): void;
  /** Adds to a NAP's status as routing scripts and filters see it. */
  napFields?(nap: string): JsonObject | undefined;
  /** Sets a NAP's counters of audio to zero. */
  resetAudioCounters?(nap: NapState): void;
  /** Whether the call has something of this service's that ends with the process. */
  losesAtRestart?(call: Call): boolean;
  /** Runs once the last call has finished, or has been left to the next process. */
  stop?(): Eventually<void>;
}

/** Something that keeps happening stays an alarm until it has stopped for this long. */
export const QUIET_MILLISECONDS = 60_000;
