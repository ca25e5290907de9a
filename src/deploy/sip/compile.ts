import { createPrivateKey, X509Certificate } from "node:crypto";
import { headerRulesSchema, type HeaderRules } from "../../../schemas/header-rules.js";
import { hostPortRangeSchema, type HostPortRange } from "../../../schemas/host-port-range.js";
import { profileSchema, type Profile } from "../../../schemas/profile.js";
import {
  sipStackSchema,
  transportServerSchema,
  type SipStack,
  type TransportServer,
} from "../../../schemas/sip-stack.js";
import { certificateSchema, tlsProfileSchema, type Certificate, type TlsProfile } from "../../../schemas/tls.js";
import type { ListenerPlan, Plan, TlsPlan } from "../../runtime/plan.js";
import { complaintOf } from "../../util/failure.js";
import { byName } from "../../util/maps.js";
import { typed } from "../../tree/shape.js";
import type { Compilation } from "../compilation.js";

const readStack = typed<SipStack>(sipStackSchema);
const readServer = typed<TransportServer>(transportServerSchema);
export const readCertificate = typed<Certificate>(certificateSchema);
const readTlsProfile = typed<TlsProfile>(tlsProfileSchema);
const readProfile = typed<Profile>(profileSchema);
const readPortRange = typed<HostPortRange>(hostPortRangeSchema);
const readHeaderRules = typed<HeaderRules>(headerRulesSchema);

function checkCertificate({ name, certificate, private_key: key }: Certificate, compilation: Compilation): void {
  const fail = (attribute: string, message: string) =>
    compilation.error(["certificates", name, attribute], `${attribute} ${message}`);
  if (complaintOf(() => new X509Certificate(certificate))) return fail("certificate", "is not a certificate in PEM");
  const parsed = new X509Certificate(certificate);
  if (Date.parse(parsed.validTo) < Date.now())
    compilation.warn(["certificates", name, "certificate"], `it expired on ${parsed.validTo}`);
  if (key === "") return;
  if (complaintOf(() => createPrivateKey(key))) fail("private_key", "is not an unencrypted key in PEM");
  else if (!parsed.checkPrivateKey(createPrivateKey(key))) fail("private_key", "does not belong to the certificate");
}

function compileTls(compilation: Compilation): Map<string, TlsPlan> {
  const certificates = byName(compilation.members(readCertificate, "certificates"));
  for (const certificate of certificates.values()) checkCertificate(certificate, compilation);
  return new Map(
    compilation.members(readTlsProfile, "tls_profiles").map((profile) => {
      const own = certificates.get(profile.certificate);
      const authorities = profile.trusted_certificates.flatMap((name) => certificates.get(name)?.certificate ?? []);
      return [profile.name, { profile, certificate: own?.certificate ?? "", key: own?.private_key ?? "", authorities }];
    }),
  );
}

function compileListeners(compilation: Compilation): ListenerPlan[] {
  const profiles = compileTls(compilation);
  return compilation.members(readStack, "sip_stacks").flatMap((stack) =>
    compilation.members(readServer, "sip_stacks", stack.name, "sip_transport_servers").map((server) => ({
      server,
      stack,
      tls: server.transport === "TLS" ? profiles.get(server.tls_profile) : undefined,
    })),
  );
}

export function compileSip(
  compilation: Compilation,
): Pick<Plan, "profiles" | "listeners" | "portRanges" | "headerRules"> {
  return {
    profiles: compilation.members(readProfile, "profiles"),
    listeners: compileListeners(compilation),
    portRanges: compilation.members(readPortRange, "host_port_ranges"),
    headerRules: compilation.members(readHeaderRules, "sip_header_manipulation_cfgs"),
  };
}
