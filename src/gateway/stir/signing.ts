/** Signs outgoing INVITEs. */
import { randomUUID } from "node:crypto";
import { ATTESTATIONS, type Attestation } from "../../../schemas/stir-shaken.js";
import type { Plan } from "../../runtime/plan.js";
import type { PreparedPlan } from "../../runtime/runtime.js";
import { parseMessage } from "../../sip/message.js";
import { isSigned, Signer } from "../../stir/signer.js";
import { textOf } from "../../util/json.js";
import { byName } from "../../util/maps.js";
import { quote } from "../../util/words.js";
import { ownAccount } from "../legs/accounts.js";
import type { Core, InviteCompleter, Leg } from "../model.js";
import type { Report, Service } from "../service.js";

/** The level that the NAPs give a call, unless a script has chosen one. */
function attestationOf(leg: Leg): Attestation | undefined {
  const asked = textOf(leg.params.sign_attestation);
  if (asked !== "") {
    const level = ATTESTATIONS.find((each) => each === asked.toUpperCase());
    if (!level && asked !== "none")
      leg.call.log("warn", `The call is not signed: sign_attestation ${quote(asked)} is not A, B, C or none`);
    return level;
  }

  const incoming = leg.call.legs.find((other) => other.direction === "incoming");
  const origin = incoming && leg.call.configuration.naps.get(incoming.nap.name)?.settings;
  // The attestation of a NAP with a certificate is for calls to it, and says nothing of its callers.
  const own = origin?.stir_shaken.certificate === "" ? origin.stir_shaken.attestation : "none";
  const level = own === "none" ? leg.nap.settings.stir_shaken.attestation : own;
  if (level === "none") return undefined;

  // Another NAP has asked for this leg, by a transfer, so nobody here vouches for its number.
  const asker = ownAccount(leg).incoming_nap;
  return asker === undefined || asker === origin?.name ? level : "C";
}

export class SigningService implements Service, InviteCompleter {
  readonly name = "stir_shaken_signing";
  readonly behaviours = [this];
  private readonly counts = { signed_cnt: 0, not_signed_cnt: 0 };
  /** By outgoing NAP. */
  private signers: ReadonlyMap<string, Signer> = new Map();

  constructor(private readonly core: Pick<Core, "clock">) {}

  prepare({ naps, routing, stir }: Plan): PreparedPlan {
    const settings = byName(naps);
    const signers = new Map<string, Signer>();
    for (const { nap, certificate, key } of stir?.signers ?? []) {
      const url = settings.get(nap)?.stir_shaken.certificate_url ?? "";
      signers.set(nap, new Signer(certificate, key, url, routing.settings.stir_shaken.country_code));
    }
    return { commit: () => void (this.signers = signers), discard: () => undefined };
  }

  report({ details, conditions }: Report): void {
    if (this.signers.size > 0) details.stir_shaken_signing = { ...this.counts };
    for (const [subject, signer] of this.signers) {
      if (signer.isValidAt(this.core.clock.now())) continue;
      const message = "Calls go out unsigned: its STIR/SHAKEN certificate has expired, or is not valid yet";
      conditions.push({ type: "signing_failing", severity: "major", subject, message });
    }
  }

  on(): void {
    // A signature depends on the INVITE alone.
  }

  completeInvite(leg: Leg, text: string): string {
    const signer = this.signers.get(leg.nap.name);
    const invite = signer && parseMessage(text);
    const attestation = invite && !isSigned(invite) && attestationOf(leg);
    if (!signer || !invite || !attestation) return text;

    const { params } = leg;
    const time = this.core.clock.now();
    // An INVITE that is sent again, as after a challenge, is still the same call.
    const originationId = textOf(params.signed_origination_id) || randomUUID();
    const signed = signer.isValidAt(time) ? signer.sign(invite, { attestation, originationId, time }) : undefined;
    this.counts[signed ? "signed_cnt" : "not_signed_cnt"]++;
    if (!signed) return text;
    params.signed_attestation = attestation;
    params.signed_origination_id = originationId;
    return signed;
  }
}
