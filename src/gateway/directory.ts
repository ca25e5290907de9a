import type { Gateway } from "../../schemas/gateway.js";
import type { Profile } from "../../schemas/profile.js";
import { cause, type Cause } from "../routing/causes.js";
import type { Columns } from "../routing/types.js";
import type { Plan } from "../runtime/plan.js";
import { compileRule } from "../sip/rules/rules.js";
import type { CodecPolicy } from "../sip/sdp.js";
import type { Listener } from "../sip/transport/transport.js";
import { milliseconds, seconds } from "../util/duration.js";
import type { NapState } from "./naps/nap-state.js";
import { Trunk } from "./naps/trunk.js";

/** A profile, with its text read. Times are in milliseconds, but those of session timers are in seconds. */
export class Treatment {
  readonly codecs: CodecPolicy;
  readonly noAnswerTimeout: number;
  readonly maximumDuration: number;
  readonly sessionInterval: number;
  readonly minimumInterval: number;
  /** By cause number. */
  readonly causes: ReadonlyMap<number, { readonly retry: boolean | undefined; readonly sendAs: Cause | undefined }>;

  constructor(readonly profile: Profile) {
    const policy = profile.codec_policy;
    this.codecs = {
      codecs: profile.codecs.map((name) => name.toUpperCase()),
      restricts: policy !== "prefer",
      prefers: policy !== "restrict",
    };
    this.noAnswerTimeout = milliseconds(profile.no_answer_timeout);
    this.maximumDuration = milliseconds(profile.maximum_call_duration);
    this.sessionInterval = seconds(profile.session_timer.interval);
    this.minimumInterval = seconds(profile.session_timer.minimum);
    this.causes = new Map(
      profile.reason_cause_mapping.map((entry) => [
        cause(entry.cause).code,
        {
          retry: entry.route_retry === "default" ? undefined : entry.route_retry === "continue",
          sendAs: entry.send_as === "" ? undefined : cause(entry.send_as),
        },
      ]),
    );
  }
}

/** What a call keeps of its plan: all but the routes, which a long call must not hold in memory. */
export class Directory {
  readonly plan: Omit<Plan, "routing">;
  readonly settings: Gateway;
  readonly routeDefaults: Columns;
  /** Calls are routed by a stored Ruby script. */
  readonly isScripted: boolean;
  readonly retryTimeout: number;
  readonly overloadDelay: number;
  readonly treatments: ReadonlyMap<string, Treatment>;
  readonly trunks: ReadonlyMap<string, Trunk>;

  constructor(
    { routing, ...plan }: Plan,
    listeners: ReadonlyMap<string, Listener>,
    stateOf: (nap: string) => NapState,
  ) {
    [this.plan, this.settings, this.routeDefaults] = [plan, routing.settings, routing.routeDefaults];
    this.isScripted = routing.ruby !== undefined;
    this.retryTimeout = milliseconds(this.settings.route_retry_timeout);
    this.overloadDelay = milliseconds(this.settings.overload_delay);
    this.treatments = new Map(plan.profiles.map((profile) => [profile.name, new Treatment(profile)]));
    const rules = new Map(plan.headerRules.map((set) => [set.name, set.rules.map(compileRule)]));
    this.trunks = new Map(
      plan.naps.map((nap) => {
        const treatment = this.treatments.get(nap.default_profile);
        if (!treatment) throw new Error(`the profile of the NAP "${nap.name}" does not exist`);
        const names = nap.sip_transport_servers.length > 0 ? nap.sip_transport_servers : [...listeners.keys()];
        return [
          nap.name,
          new Trunk(
            nap,
            stateOf(nap.name),
            treatment,
            names.flatMap((name) => listeners.get(name) ?? []),
            rules,
          ),
        ];
      }),
    );
  }
}
