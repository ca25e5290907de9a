/** From a fetched file to a key that a trusted authority vouches for (RFC 5280 §6.1). */
import { X509Certificate, type KeyObject } from "node:crypto";
import { messageOf } from "../util/failure.js";
import { quote } from "../util/words.js";
import { limitsOf, type Limits } from "./extensions.js";
import { BAD_IDENTITY_INFO, IdentityError, isSigningKey, UNSUPPORTED_CREDENTIAL } from "./passport.js";
import { isValidAt, pemBlocks, validityOf, type Validity } from "./pem.js";

const LONGEST_CHAIN = 6;

export interface Credential extends Validity {
  readonly key: KeyObject;
  /** Those of each certificate of its path. */
  readonly limits: readonly Limits[];
}

export const unsupported = (problem: string): IdentityError =>
  new IdentityError(UNSUPPORTED_CREDENTIAL, `its certificate ${problem}`);

/** PEM with the signer's certificate first, or that alone in DER. */
function readChain(file: Buffer): X509Certificate[] {
  const blocks = pemBlocks(file.toString("latin1"));
  if (blocks.length > LONGEST_CHAIN) throw unsupported(`has a chain of more than ${LONGEST_CHAIN}`);
  try {
    return (blocks.length > 0 ? blocks : [file]).map((block) => new X509Certificate(block));
  } catch {
    throw new IdentityError(BAD_IDENTITY_INFO, "what its URL gives is not a certificate");
  }
}

/** It is built downwards, so that no key is ever used before an authority has vouched for it. */
function pathTo(
  signer: X509Certificate,
  others: readonly X509Certificate[],
  authorities: readonly X509Certificate[],
): X509Certificate[] | undefined {
  if (authorities.some(({ raw }) => raw.equals(signer.raw))) return [signer];
  const unplaced = new Set([signer, ...others]);
  const paths = authorities.map((authority) => [authority]);
  for (const path of paths) {
    const [issuer] = path;
    if (!issuer?.ca) continue;
    for (const certificate of unplaced) {
      if (!certificate.checkIssued(issuer) || !certificate.verify(issuer.publicKey)) continue;
      if (certificate === signer) return [signer, ...path];
      unplaced.delete(certificate);
      paths.push([certificate, ...path]);
    }
  }
  return undefined;
}

/** Throws an IdentityError unless the file has a certificate that may sign calls at `time`. */
export function credentialOf(file: Buffer, authorities: readonly X509Certificate[], time: number): Credential {
  const [signer, ...others] = readChain(file);
  const isCurrent = (certificate: X509Certificate) => isValidAt(validityOf([certificate]), time);
  if (!signer) throw unsupported("is missing");
  if (!isCurrent(signer)) throw unsupported(`is valid only from ${signer.validFrom} to ${signer.validTo}`);

  const path = pathTo(signer, others.filter(isCurrent), authorities.filter(isCurrent));
  if (!path) throw unsupported(`has no valid chain to a trusted authority; its issuer is ${quote(signer.issuer)}`);
  if (!isSigningKey(signer.publicKey)) throw unsupported("has no P-256 key");

  let limits: Limits[];
  try {
    limits = path.map(limitsOf);
  } catch (error) {
    throw unsupported(`or an issuer of it ${messageOf(error)}`);
  }
  if (!limits[0]?.maySign) throw unsupported("is not for signatures");
  if (limits.some(({ pathLength }, at) => at - 1 > pathLength))
    throw unsupported("has a longer chain than its authority allows");
  return { key: signer.publicKey, limits, ...validityOf(path) };
}
