import type { Cause } from "../../routing/causes.js";
import { twoWay, type TwoWay } from "../../runtime/traffic.js";
import type { Challenge } from "../../sip/digest.js";
import type { Endpoint } from "../../sip/endpoint.js";
import type { Log } from "../../util/log.js";
import { Health } from "./health.js";
import { Limits } from "./limits.js";
import { Registration } from "./registration.js";

export type Side = "local" | "remote" | "system";

type SharedState = Partial<Pick<NapState, "traffic" | "drops" | "limits" | "health" | "registration">>;

/** What is known of a NAP across activations: counters, health and its registration. */
export class NapState {
  readonly traffic: TwoWay;
  readonly drops: Record<Side, Map<string, number>>;
  readonly limits: Limits;
  readonly health: Health;
  readonly registration: Registration;
  /** The last challenge, for reuse_challenge. */
  challenge: Challenge | undefined;

  /** `onAddresses` is called when DNS changes the NAP's addresses. A canary's state has parts `shared` with the one in force. */
  constructor(endpoint: Endpoint, log: Log, onAddresses: () => void, shared: SharedState = {}) {
    this.traffic = shared.traffic ?? twoWay();
    this.drops = shared.drops ?? { local: new Map(), remote: new Map(), system: new Map() };
    this.limits = shared.limits ?? new Limits(this.traffic);
    this.health = shared.health ?? new Health(endpoint, log, onAddresses, () => this.registration.review());
    this.registration = shared.registration ?? new Registration(endpoint, log);
  }

  countDrop(side: Side, { name, code }: Cause): void {
    const key = code >= 300 ? name.toUpperCase() : `${name.toUpperCase()} (${code})`;
    this.drops[side].set(key, (this.drops[side].get(key) ?? 0) + 1);
  }

  reset(calls: boolean, drops: boolean): void {
    if (calls) for (const traffic of Object.values(this.traffic)) traffic.reset();
    if (drops) for (const counts of Object.values(this.drops)) counts.clear();
  }

  stop(): void {
    this.health.stop();
    this.registration.stop();
  }
}
