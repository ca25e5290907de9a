import type { FromSchema } from "json-schema-to-ts";
import { choice, duration, flag, group, reference, references, text, texts } from "./kit.js";

/** RFC 8588 §3. */
export const ATTESTATIONS = ["A", "B", "C"] as const;
export type Attestation = (typeof ATTESTATIONS)[number];

export const napStirShaken = group("STIR/SHAKEN: verifying calls from this NAP, and signing calls to it.", {
  verify: flag("Verify the Identity headers of calls from this NAP."),
  refuse: choice(
    "With verify, which calls from this NAP are refused: none, those whose signature fails, or unsigned ones too. An emergency call never is.",
    ["none", "failed", "failed_or_unsigned"],
  ),
  attestation: choice(
    "Attestation level to sign with. On a NAP with a certificate, it is for calls to that NAP. On one without, it is for calls from that NAP, and takes precedence.",
    ["none", ...ATTESTATIONS],
  ),
  certificate: reference("certificates", "Certificate, with its P-256 key, that signs calls to this NAP."),
  certificate_url: text("Public URL at which verifiers can fetch the signing certificate.", { format: "url" }),
});
export type NapStirShaken = FromSchema<typeof napStirShaken>;

export const gatewayStirShaken = group("STIR/SHAKEN settings that all NAPs share.", {
  trusted_certificates: references("certificates", "Authorities whose certificates may sign calls."),
  allowed_private_addresses: texts("cidr", "Private addresses and CIDR ranges that certificates may be fetched from."),
  fetch_timeout: duration(
    "How long a call waits for its signer's certificate to be fetched.",
    "2 seconds",
    "100 milliseconds",
    "10 seconds",
  ),
  cache_duration: duration("How long until a certificate is fetched again.", "1 hour", "1 second", "1 day"),
  maximum_age: duration("How far a signature's time may be from ours.", "1 minute", "1 second", "1 hour"),
  country_code: text(
    "Your country's calling code, such as 1 or 44. National numbers are signed and compared with it in front.",
    { maxLength: 4 },
  ),
});
export type GatewayStirShaken = FromSchema<typeof gatewayStirShaken>;
