/** The library: run a server, write a runtime or an extension, and type the elements. */
import type { Behaviour } from "./gateway/model.js";
import type { Application } from "./live/call-control.js";
import type { RoutingFilter } from "./routing/filter.js";

export { createServer, type Server, type ServerOptions } from "./server/server.js";

export * from "./client/index.js";

export type { DomainPlan, ListenerPlan, Plan, TlsPlan } from "./runtime/plan.js";
export type {
  Condition,
  GatewayRuntime,
  Lock,
  NapStatus,
  PreparedPlan,
  RuntimeContext,
  RuntimeFactory,
  RuntimeStatus,
} from "./runtime/runtime.js";
export { openRouter, route } from "./routing/router.js";
export type {
  Attempt,
  CallParams,
  Decision,
  LookUp,
  NapStatuses,
  Router,
  RoutingPlan,
  RoutingRequest,
} from "./routing/types.js";

export { cause, type Cause } from "./routing/causes.js";
export type { Candidate, Routing, RoutingFilter, Verdict } from "./routing/filter.js";
export type {
  Behaviour,
  Call,
  CallEvent,
  Ending,
  Exchange,
  Flow,
  Handling,
  IncomingLeg,
  Leg,
  OutgoingLeg,
} from "./gateway/model.js";

export type { Application };

/** The default export of a module given to --extension. */
export interface Extension {
  readonly filters?: readonly RoutingFilter[];
  readonly behaviours?: readonly Behaviour[];
  readonly applications?: readonly Application[];
}

export type { Column } from "../schemas/column.js";
export type { Gateway } from "../schemas/gateway.js";
export type { HeaderRules } from "../schemas/header-rules.js";
export type { HostPortRange } from "../schemas/host-port-range.js";
export type { Json, JsonObject } from "../schemas/kit.js";
export type { Nap } from "../schemas/nap.js";
export type { Profile } from "../schemas/profile.js";
export type { Registrar, RegistrationDomain, RegistrationUser } from "../schemas/registration-domain.js";
export type { RouteTest, Simulation } from "../schemas/route-test.js";
export type { Route } from "../schemas/route.js";
export type { SipStack, TransportServer } from "../schemas/sip-stack.js";
export type { System } from "../schemas/system.js";
export type { Certificate, TlsProfile } from "../schemas/tls.js";
export type { Token } from "../schemas/token.js";
export type { UserGroup } from "../schemas/user-group.js";
export type { User } from "../schemas/user.js";
