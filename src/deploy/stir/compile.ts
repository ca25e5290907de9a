import type { Plan } from "../../runtime/plan.js";
import { byName } from "../../util/maps.js";
import type { Compilation } from "../compilation.js";
import { readCertificate } from "../sip/compile.js";

/** Takes the plan's NAPs and settings, since reading them again would cost every activation. */
export function compileStir(
  { naps, routing }: Pick<Plan, "naps" | "routing">,
  compilation: Compilation,
): Pick<Plan, "stir"> {
  const certificates = byName(compilation.members(readCertificate, "certificates"));
  const trusted = routing.settings.stir_shaken.trusted_certificates;
  const authorities = trusted.flatMap((name) => certificates.get(name)?.certificate ?? []);
  const signers = naps.flatMap(({ name, stir_shaken: settings }) => {
    const own = certificates.get(settings.certificate);
    return own ? [{ nap: name, certificate: own.certificate, key: own.private_key }] : [];
  });
  return { stir: { authorities, signers } };
}
