/** The limits that a certificate's extensions set (RFC 5280 §4.2, RFC 8226 §8 and §9). */
import type { X509Certificate } from "node:crypto";
import { AsnConvert } from "@peculiar/asn1-schema";
import * as x509 from "@peculiar/asn1-x509";
import * as asn1 from "asn1js";
import { own, textOf, type JsonObject } from "../util/json.js";
import { quote } from "../util/words.js";

const TN_AUTHORIZATION_LIST = "1.3.6.1.5.5.7.1.26";
const CLAIM_CONSTRAINTS = "1.3.6.1.5.5.7.1.27";
const UNDERSTOOD = [
  x509.id_ce_basicConstraints,
  x509.id_ce_keyUsage,
  x509.id_ce_certificatePolicies,
  x509.id_ce_subjectAltName,
  TN_AUTHORIZATION_LIST,
  CLAIM_CONSTRAINTS,
];

/** The tags of a TNEntry, and of JWTClaimConstraints. */
const SERVICE_PROVIDER_CODE = 0;
const RANGE = 1;
const MUST_INCLUDE = 0;

interface NumberRange {
  readonly start: string;
  readonly count: number;
}

export interface Limits {
  /** How many authorities may stand between this one and a signer. */
  readonly pathLength: number;
  readonly maySign: boolean;
  /** Undefined if it may sign for any number, as a service provider may. */
  readonly numbers: readonly NumberRange[] | undefined;
  readonly requiredClaims: readonly string[];
  readonly permittedValues: readonly { readonly claim: string; readonly values: readonly string[] }[];
}

function partsOf(node: asn1.AsnType | undefined): asn1.AsnType[] {
  if (!(node instanceof asn1.Constructed)) throw new Error("has a malformed extension");
  return node.valueBlock.value;
}

function stringOf(node: asn1.AsnType | undefined): string {
  if (!(node instanceof asn1.BaseStringBlock)) throw new Error("has a malformed extension");
  return node.getValue();
}

function rangeOf(entry: asn1.AsnType): NumberRange {
  const [content] = partsOf(entry);
  if (entry.idBlock.tagNumber !== RANGE) return { start: stringOf(content), count: 1 };
  const [start, count] = partsOf(content);
  return { start: stringOf(start), count: count instanceof asn1.Integer ? Number(count.toBigInt()) : 0 };
}

function numbersIn(list: ArrayBuffer): NumberRange[] | undefined {
  const entries = partsOf(asn1.fromBER(list).result);
  // No certificate tells which numbers a provider's code stands for.
  return entries.some(({ idBlock }) => idBlock.tagNumber === SERVICE_PROVIDER_CODE) ? undefined : entries.map(rangeOf);
}

function claimLimitsIn(constraints: ArrayBuffer | undefined): Pick<Limits, "requiredClaims" | "permittedValues"> {
  const requiredClaims = [];
  const permittedValues = [];
  for (const field of constraints ? partsOf(asn1.fromBER(constraints).result) : []) {
    for (const item of partsOf(partsOf(field)[0])) {
      if (field.idBlock.tagNumber === MUST_INCLUDE) requiredClaims.push(stringOf(item));
      else {
        const [claim, values] = partsOf(item);
        permittedValues.push({ claim: stringOf(claim), values: partsOf(values).map(stringOf) });
      }
    }
  }
  return { requiredClaims, permittedValues };
}

/** Throws what is wrong with the certificate, as words to follow its name. */
export function limitsOf(certificate: X509Certificate): Limits {
  const extensions = AsnConvert.parse(certificate.raw, x509.Certificate).tbsCertificate.extensions ?? [];
  const unknown = extensions.find(({ critical, extnID }) => critical && !UNDERSTOOD.includes(extnID));
  if (unknown) throw new Error(`has the unknown critical extension ${unknown.extnID}`);
  const valueOf = (id: string) => extensions.find(({ extnID }) => extnID === id)?.extnValue.buffer;

  const basic = valueOf(x509.id_ce_basicConstraints);
  const usage = valueOf(x509.id_ce_keyUsage);
  const list = valueOf(TN_AUTHORIZATION_LIST);
  return {
    pathLength: (basic && AsnConvert.parse(basic, x509.BasicConstraints).pathLenConstraint) ?? Infinity,
    maySign: !usage || AsnConvert.parse(usage, x509.KeyUsage).toJSON().includes("digitalSignature"),
    numbers: list && numbersIn(list),
    ...claimLimitsIn(valueOf(CLAIM_CONSTRAINTS)),
  };
}

function isInRange(number: string, { start, count }: NumberRange): boolean {
  const offset = Number(number) - Number(start);
  return number === start || (number.length === start.length && offset >= 0 && offset < count);
}

/** Why these limits do not let a certificate make these claims for `calling`, if they do not. */
export function objectionTo(claims: JsonObject, calling: string, limits: Limits): string | undefined {
  if (limits.numbers && !limits.numbers.some((range) => isInRange(calling, range)))
    return `is not for the number ${calling}`;
  const missing = limits.requiredClaims.find((claim) => own(claims, claim) === undefined);
  if (missing !== undefined) return `requires the claim ${quote(missing)}`;
  for (const { claim, values } of limits.permittedValues) {
    const value = own(claims, claim);
    if (value !== undefined && !values.includes(textOf(value) || JSON.stringify(value)))
      return `does not permit that value of ${quote(claim)}`;
  }
  return undefined;
}
