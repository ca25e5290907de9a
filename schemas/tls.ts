import type { FromSchema } from "json-schema-to-ts";
import { choice, element, flag, name, prose, reference, references } from "./kit.js";

export const certificateSchema = element({
  name: name("Name of this certificate."),
  certificate: prose("The certificate in PEM, followed by any intermediate ones.", { "x-public-pem": true }),
  private_key: prose("Its unencrypted key in PEM. Leave empty for a certificate that you only trust.", {
    "x-secret": "kept",
    "x-sent-to": [],
  }),
});
export type Certificate = FromSchema<typeof certificateSchema>;

export const tlsProfileSchema = element({
  name: name("Name of this TLS profile."),
  certificate: reference("certificates", "Certificate, with its key, that this gateway presents."),
  trusted_certificates: references("certificates", "Certificate authorities to trust. Empty trusts the public ones."),
  verify_server: flag("On connections that we open, require a trusted certificate that names the NAP's host.", true),
  require_client_certificate: flag("On connections that we accept, require a trusted certificate (mutual TLS)."),
  minimum_version: choice("Oldest version of TLS that is allowed.", ["TLSv1.2", "TLSv1.3"]),
});
export type TlsProfile = FromSchema<typeof tlsProfileSchema>;
