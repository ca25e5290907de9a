import type { CallParams, Decision } from "../routing/types.js";
import type { RuntimeContext } from "../runtime/runtime.js";
import type { Traffic, TwoWay } from "../runtime/traffic.js";
import type { Endpoint } from "../sip/endpoint.js";
import type { Eventually } from "../util/async.js";
import type { Clock } from "../util/clock.js";
import type { JsonObject } from "../util/json.js";
import type { Roster } from "../util/roster.js";
import type { ActiveConfiguration } from "./active-configuration.js";
import type { Behaviour, Call } from "./call.js";
import type { GroupCommit } from "./group-commit.js";
import type { Leg } from "./legs/leg.js";
import type { JournaledFile } from "./recovery/journal.js";
import type { Bindings } from "./registrar/bindings.js";

/** What all calls share, whichever plan they began under. */
export interface Core {
  readonly context: RuntimeContext;
  readonly clock: Clock;
  readonly endpoint: Endpoint;
  readonly groupCommit: GroupCommit;
  /** By name: files that are written in step with the journal of calls. A service adds its own when it is made. */
  readonly journaledFiles: Map<string, JournaledFile>;
  /** By id. */
  readonly calls: Roster<string, Call>;
  /** By each tag that we gave their dialogs. */
  readonly legs: Roster<string, Leg>;
  /** The legs of all NAPs: by direction, and together. */
  readonly traffic: TwoWay & { readonly all: Traffic };
  readonly bindings: Bindings;
  /** In the order that they see events. */
  readonly behaviours: readonly Behaviour[];
  /** That of the active plan. */
  readonly configuration: ActiveConfiguration;
  /** Routes by the active plan. Look-ups stop once `call` has ended. */
  route(call: Call, parameters: CallParams, params: JsonObject): Eventually<Decision>;
  /** Something that a restart must know of has changed in an answered call. */
  touch(call: Call): void;
  /** @deprecated Use `configuration`. */
  readonly directory: ActiveConfiguration;
  /** @deprecated Use `groupCommit`. */
  readonly turns: GroupCommit;
  /** @deprecated Use `journaledFiles`. */
  readonly companions: Map<string, JournaledFile>;
}
