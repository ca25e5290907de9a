import type { Gateway } from "../../schemas/gateway.js";
import type { Columns } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import { compileRule } from "../sip/rules/rules.js";
import type { Hop, Listener } from "../sip/transport/transport.js";
import { splitHostPort } from "../util/addresses.js";
import { milliseconds } from "../util/duration.js";
import { CompiledProfile } from "./compiled-profile.js";
import { ActiveNap } from "./naps/active-nap.js";
import type { NapState } from "./naps/nap-state.js";

/** What a call keeps of its plan: all but the routes, which a long call must not hold in memory. */
export class ActiveConfiguration {
  readonly plan: Omit<Plan, "routing">;
  readonly settings: Gateway;
  readonly routeDefaults: Columns;
  /** Calls are routed by a stored Ruby script. */
  readonly isScripted: boolean;
  readonly retryTimeout: number;
  readonly overloadDelay: number;
  readonly profiles: ReadonlyMap<string, CompiledProfile>;
  readonly naps: ReadonlyMap<string, ActiveNap>;
  private readonly dispatchers: readonly { host: string; port: number | undefined }[];

  constructor(
    { routing, ...plan }: Plan,
    listeners: ReadonlyMap<string, Listener>,
    stateOf: (nap: string) => NapState,
  ) {
    this.plan = plan;
    this.settings = routing.settings;
    this.routeDefaults = routing.routeDefaults;
    this.isScripted = routing.ruby !== undefined;
    this.retryTimeout = milliseconds(this.settings.route_retry_timeout);
    this.overloadDelay = milliseconds(this.settings.overload_delay);
    this.dispatchers = this.settings.cluster.dispatchers.map(splitHostPort);
    this.profiles = new Map(plan.profiles.map((profile) => [profile.name, new CompiledProfile(profile)]));
    const rules = new Map(plan.headerRules.map((set) => [set.name, set.rules.map(compileRule)]));
    this.naps = new Map(
      plan.naps.map((nap) => {
        const profile = this.profiles.get(nap.default_profile);
        if (!profile) throw new Error(`the profile of the NAP "${nap.name}" does not exist`);
        const names = nap.sip_transport_servers.length > 0 ? nap.sip_transport_servers : [...listeners.keys()];
        return [
          nap.name,
          new ActiveNap(
            nap,
            stateOf(nap.name),
            profile,
            names.flatMap((name) => listeners.get(name) ?? []),
            rules,
          ),
        ];
      }),
    );
  }

  isDispatcher({ address, port }: Pick<Hop, "address" | "port">): boolean {
    for (const place of this.dispatchers) if (place.host === address && (place.port ?? port) === port) return true;
    return false;
  }

  /** @deprecated Use `naps`. */
  get trunks(): ReadonlyMap<string, ActiveNap> {
    return this.naps;
  }

  /** @deprecated Use `profiles`. */
  get treatments(): ReadonlyMap<string, CompiledProfile> {
    return this.profiles;
  }
}
