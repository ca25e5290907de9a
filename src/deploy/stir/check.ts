import { createPrivateKey, X509Certificate } from "node:crypto";
import type { Nap } from "../../../schemas/nap.js";
import { STIR_COLUMN, STIR_WORDS } from "../../routing/filters/stir-shaken.js";
import { eachRoute, type Block } from "../../routing/route-blocks.js";
import { usageIn } from "../../routing/route-usage.js";
import type { Plan } from "../../runtime/plan.js";
import { isSigningKey } from "../../stir/passport.js";
import { certificatesIn, pemBlocks } from "../../stir/pem.js";
import { childOf } from "../../tree/element.js";
import { complaintOf } from "../../util/failure.js";
import { own } from "../../util/json.js";
import type { Steps } from "../../util/steps.js";
import { commaList, quote } from "../../util/words.js";
import type { Compilation } from "../compilation.js";
import { GATEWAY, placeOfFilter } from "../gateway-element.js";

const napPath = ({ name }: Nap, key: string) => ["naps", name, "stir_shaken", key];
const gatewayPath = (key: string) => [...GATEWAY, "stir_shaken", key];

function checkVerifying({ naps, routing, stir }: Plan, compilation: Compilation): void {
  const { trusted_certificates: trusted, country_code: code } = routing.settings.stir_shaken;
  if (!/^([1-9]\d{0,2})?$/.test(code))
    compilation.error(gatewayPath("country_code"), `country_code ${quote(code)} must be digits, such as 1 or 44`);
  if (trusted.length > 0 && !naps.some((nap) => nap.stir_shaken.verify))
    compilation.warn(gatewayPath("trusted_certificates"), "no NAP has stir_shaken.verify, so no call is verified");

  for (const [index, pem] of (stir?.authorities ?? []).entries()) {
    const begun = pem.split("-----BEGIN ").length - 1;
    if (begun > 0 && (pemBlocks(pem).length < begun || complaintOf(() => certificatesIn(pem)))) {
      const message = `${quote(trusted[index] ?? "")} has a block that is damaged, or is no certificate`;
      compilation.error(gatewayPath("trusted_certificates"), message);
    }
  }
  for (const nap of naps) {
    const { verify, refuse } = nap.stir_shaken;
    if (verify && trusted.length === 0)
      compilation.error(napPath(nap, "verify"), "verify needs the gateway's stir_shaken.trusted_certificates");
    if (!verify && refuse !== "none") compilation.error(napPath(nap, "refuse"), "refuse needs stir_shaken.verify");
  }
}

/** Why a certificate cannot sign calls. The check of all certificates reports one that cannot be read. */
function problemWith({ certificate, key }: { certificate: string; key: string }): string | undefined {
  if (key === "") return "has no private key";
  if (complaintOf(() => [new X509Certificate(certificate), createPrivateKey(key)])) return undefined;
  return isSigningKey(createPrivateKey(key)) ? undefined : "must have a P-256 key, as ES256 needs";
}

function checkSigning({ naps, stir }: Plan, compilation: Compilation): void {
  const signers = new Map(stir?.signers.map((signer) => [signer.nap, signer]));
  const hasOrigins = naps.some(({ stir_shaken: it }) => it.certificate === "" && it.attestation !== "none");
  for (const nap of naps) {
    const { attestation, certificate, certificate_url: url } = nap.stir_shaken;
    if ((certificate === "") !== (url === "")) {
      const missing = url === "" ? "certificate_url" : "certificate";
      compilation.error(napPath(nap, missing), `signing needs stir_shaken.${missing} too`);
    }
    if (/[^!-~]|[<>"]/.test(url))
      compilation.error(napPath(nap, "certificate_url"), "certificate_url has a character that must be escaped");
    else if (url.startsWith("http:"))
      compilation.warn(napPath(nap, "certificate_url"), "most verifiers fetch a certificate only by https");

    const signer = signers.get(nap.name);
    const problem = signer && problemWith(signer);
    if (problem) compilation.error(napPath(nap, "certificate"), `the certificate ${quote(certificate)} ${problem}`);
    if (signer && attestation === "none" && !hasOrigins)
      compilation.warn(napPath(nap, "attestation"), "without an attestation, only a script can have its calls signed");
    if (attestation !== "none" && signers.size === 0)
      compilation.error(napPath(nap, "attestation"), "no call is signed, since no NAP has a stir_shaken.certificate");
  }
}

function* checkColumn(plan: Plan, compilation: Compilation): Steps {
  const { routes, routeDefaults, ruby } = plan.routing;
  const hasFilter = placeOfFilter(plan, "stir_shaken") >= 0;
  // A script may mean something else by a column of this name.
  if (ruby && !hasFilter) return;

  const statics = childOf(compilation.configuration, "routes");
  const filters = [...GATEWAY, "filters"];
  const fallback = own(routeDefaults, STIR_COLUMN) ?? "";
  const wrongIn = (value: string) => commaList(value).find((word) => !STIR_WORDS.includes(word));
  const isFallbackWrong = wrongIn(fallback) !== undefined;
  function* mayBeWrong(block: Block): Steps<boolean> {
    return isFallbackWrong || (yield* usageIn(block)).columns.has(STIR_COLUMN);
  }
  let isUsed = fallback !== "" && routes.length > 0;
  yield* eachRoute(routes, mayBeWrong, ({ name, custom_attributes: columns }) => {
    const value = own(columns, STIR_COLUMN) || fallback;
    if (!value) return;
    isUsed = true;
    const wrong = wrongIn(value);
    if (wrong === undefined) return;
    const message = `the route ${quote(name)} has ${quote(wrong)} in ${STIR_COLUMN}; list any of ${STIR_WORDS.join(", ")}`;
    compilation.error(statics.get(name) ? ["routes", name, "custom_attributes", STIR_COLUMN] : filters, message);
  });
  if (isUsed && !hasFilter) compilation.error(filters, `the column ${STIR_COLUMN} needs the filter stir_shaken`);
  if (hasFilter && !plan.naps.some((nap) => nap.stir_shaken.verify))
    compilation.warn(filters, "no NAP has stir_shaken.verify, so the filter stir_shaken takes every call for unsigned");
}

export function* checkStir(plan: Plan, compilation: Compilation): Steps {
  checkVerifying(plan, compilation);
  checkSigning(plan, compilation);
  yield* checkColumn(plan, compilation);
}
