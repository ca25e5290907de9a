/** Verifies incoming calls before they are routed, and refuses those that their NAP does not want. */
import { isEmergency } from "../../routing/emergency.js";
import { stirRefusal } from "../../routing/stir-refusal.js";
import type { CallParams } from "../../routing/types.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import type { Verification, Verifier } from "../../stir/verifier.js";
import { andThen, type Eventually } from "../../util/async.js";
import { equal, type Json } from "../../util/json.js";
import type { CallEvent, Core, Handling, IncomingLeg, Leg } from "../model.js";
import type { Report, Service } from "../service.js";

const EMERGENCY_WAIT_MILLISECONDS = 100;

/** 3GPP TS 24.229 §7.2A.20. */
const VERSTATS = { passed: "TN-Validation-Passed", failed: "TN-Validation-Failed", unsigned: "No-TN-Validation" };

const isIncoming = (leg: Leg): leg is IncomingLeg => leg.direction === "incoming";

function setParameters(params: CallParams, verification: Verification): void {
  params.stir_result = verification.result;
  // What the peer claims gives way to what we found.
  params.verstat = VERSTATS[verification.result];
  if (verification.result === "failed") {
    params.stir_status = verification.status;
    params.stir_problem = verification.problem;
  } else if (verification.result === "passed" && verification.attestation !== "") {
    params.stir_attestation = verification.attestation;
    params.stir_origination_id = verification.originationId;
    // Phones show a pass as proof of the number, which only A vouches for.
    if (verification.attestation !== "A") params.verstat = VERSTATS.unsigned;
  }
}

export class VerificationService implements Service {
  readonly behaviours = [{ name: "stir_shaken_verification", on: (event: CallEvent) => this.on(event) }];
  private readonly counts = { passed_cnt: 0, failed_cnt: 0, unsigned_cnt: 0, refused_cnt: 0 };
  private active: { readonly verifier: Verifier; readonly settings: Json } | undefined;

  constructor(private readonly core: Pick<Core, "clock">) {}

  /** The cache outlasts an activation that leaves its settings as they are. */
  async prepare({ naps, routing, stir }: Plan): Promise<PreparedPlan> {
    const { stir_shaken: own, dns_servers: dnsServers } = routing.settings;
    const authorities = stir?.authorities ?? [];
    const settings = [own, authorities, dnsServers];
    const isWanted = naps.some((nap) => nap.stir_shaken.verify);
    let next = isWanted ? this.active : undefined;
    if (isWanted && !equal(next?.settings, settings)) {
      const { Verifier } = await import("../../stir/verifier.js");
      next = { verifier: new Verifier(this.core.clock, own, authorities, dnsServers), settings };
    }
    return { commit: () => void (this.active = next), discard: () => undefined };
  }

  report({ details }: Report): void {
    if (!this.active) return;
    const { size, fetchCount } = this.active.verifier.cache;
    details.stir_shaken_verification = { ...this.counts, certificate_cnt: size, fetch_cnt: fetchCount };
  }

  stop(): void {
    this.active?.verifier.cache.stop();
  }

  private on(event: CallEvent): Handling {
    if (event.type !== "started" && event.type !== "routed") return;
    const { leg } = event;
    const settings = leg.nap.settings.stir_shaken;
    if (!isIncoming(leg) || !settings.verify) return;
    if (event.type === "started") return this.verify(leg);

    const refusal = stirRefusal(settings, leg.params, event.decision);
    if (!refusal || leg.state !== "setup") return;
    this.counts.refused_cnt++;
    leg.terminate(refusal, "system");
    return "consume";
  }

  /** A promise holds back this call alone. */
  private verify({ invite, params, call }: IncomingLeg): Eventually<void> {
    // A call without a flow was not admitted.
    if (!invite || !this.active || !call.flow) return;
    const options = {
      isAssertionTrusted: params.private_address !== undefined,
      longestWait: isEmergency(params) ? EMERGENCY_WAIT_MILLISECONDS : undefined,
    };
    return andThen(this.active.verifier.verify(invite, options), (verification) => {
      this.counts[`${verification.result}_cnt`]++;
      setParameters(params, verification);
    });
  }
}
