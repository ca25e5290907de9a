import type { Gateway } from "../../schemas/gateway.js";
import type { LookUpKind } from "../../schemas/look-up-kinds.js";
import type { NumberRules } from "../../schemas/number-rules.js";
import type { Route } from "../../schemas/route.js";
import type { Rate, RateDeck } from "../rating/deck.js";
import type { Eventually } from "../util/async.js";
import type { Json, JsonObject } from "../util/json.js";
import type { PrefixTable } from "./prefix-table.js";

export type Columns = Readonly<Record<string, string>>;

export interface RoutingNap {
  readonly name: string;
  /** Enabled, and of a kind that the runtime carries. */
  readonly isUsable: boolean;
  /** Its values, with each column's default where it has none. */
  readonly columns: Columns;
  /** Its profile, address, port and transport, under the names that scripts use. */
  readonly properties?: Columns;
  readonly incomingNumberRules?: NumberRules;
  readonly outgoingNumberRules?: NumberRules;
}

export interface NapDecks {
  /** For calls to the NAP. */
  readonly cost: RateDeck | undefined;
  /** For calls from it. */
  readonly price: RateDeck | undefined;
}

export interface RubyProgram {
  /** The name of the script to run. */
  readonly main: string;
  /** All of routing_scripts, by name. */
  readonly scripts: Readonly<Record<string, string>>;
  /** All custom files, by name, in shared memory. */
  readonly files: Readonly<Record<string, Uint8Array>>;
}

/** All that routing needs of a configuration. It is plain data, so it can be sent to another thread. */
export interface RoutingPlan {
  /** Static routes in order of name, then the rows of routeset definitions. */
  readonly routes: readonly Route[];
  readonly routeDefaults: Columns;
  readonly naps: readonly RoutingNap[];
  readonly settings: Gateway;
  readonly digitMaps: readonly PrefixTable[];
  /** Black and white lists, by file name. */
  readonly lists: Readonly<Record<string, PrefixTable>>;
  /** By NAP. Present if any has a rate deck. */
  readonly decks?: ReadonlyMap<string, NapDecks>;
  /** The one of `lists` that a script switches on for all calls, without a setting that names it. */
  readonly scriptList?: string;
  /** Present if routing_script names a stored script. */
  readonly ruby?: RubyProgram;
}

/** A call as scripts see it. docs/sip.md lists the other parameters. */
export interface CallParams {
  nap: string;
  called: string;
  calling: string;
  [parameter: string]: Json | undefined;
}

export interface NapStatuses {
  isAvailable(nap: string): boolean;
  /** Status under the flat names that scripts use, such as usage_percent. */
  fields(nap: string): JsonObject;
  /** The present, on the monotonic clock of the times in the field `since`. */
  readonly monotonicTime?: number;
}

export interface RoutingRequest {
  readonly call: Readonly<CallParams>;
  /** Answers to look-ups so far, and the details of a transfer or redirection. */
  readonly params: JsonObject;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly naps: NapStatuses;
  readonly random: () => number;
  /** Adds why each other route was not chosen, which costs a scan of a small table. */
  readonly isThorough?: boolean;
  /** No caller is waiting, and tiers matter: a Ruby script is then tried further, to find which routes are tied. */
  readonly isOffline?: boolean;
}

export interface Attempt {
  readonly route: Route;
  /** The outgoing call. Its `nap` is the outgoing NAP. */
  readonly call: CallParams;
  /** Attempts with the same number were tied, and could have come in any order. */
  readonly tier: number;
  /** With route_forking, its fork_group. Such attempts of one tier are not tied, but ring together. */
  readonly forkGroup?: number;
  /** With route_applications, the application that is handed the call in place of the NAP. */
  readonly application?: string;
  /** By the deck of the outgoing NAP, and by that of the incoming one. */
  readonly cost?: Rate;
  readonly price?: Rate;
}

export interface Decision {
  /** "ok", or the name of a cause. */
  readonly reason: string;
  /** Every route that is left, in order. The runtime tries the first maximum_attempts. */
  readonly attempts: readonly Attempt[];
  /** The routes whose fork group comes after a higher one. They are not tried, though an outage could change that. */
  readonly skipped?: readonly Attempt[];
  /** The request's, with what routing added: `bridge`, `terminate` and the answers to look-ups. */
  readonly params: JsonObject;
  readonly explanation: readonly string[];
  /** What a script printed. */
  readonly output: readonly string[];
  /** Set if a script or filter broke, as against refusing the call. */
  readonly fault?: string;
  /** What a script asked for and will not get. */
  readonly warnings?: readonly string[];
}

/** A question for the outside world. Its answer goes into `params[kind]`, with a `result`, and routing runs again. */
export interface LookUp {
  readonly kind: LookUpKind;
  readonly query: JsonObject;
}

export type Outcome = Decision | { readonly lookUp: LookUp };

/** Resolves to the keys to set in `params`. A failure is an answer too, with a `result` such as "timeout". */
export type LookUpService = (lookUp: LookUp, request: RoutingRequest) => Eventually<JsonObject>;

/** Holds for every call. `script` is one of routing_scripts. */
export interface ScriptWarning {
  readonly script: string;
  readonly message: string;
}

export interface Router {
  /** What loading the script showed. */
  readonly warnings?: readonly ScriptWarning[];
  decide(request: RoutingRequest): Eventually<Outcome>;
  /** Lets go of what it holds, once the decisions under way are made. */
  close(): void;
}
