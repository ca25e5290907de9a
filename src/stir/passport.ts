/** PASSporTs (RFC 8225) and the Identity header that carries them (RFC 8224 §4). */
import { sign, verify, type KeyObject } from "node:crypto";
import type { Attestation } from "../../schemas/stir-shaken.js";
import { parameter } from "../sip/syntax.js";
import { isObject, parseJson, textOf, type JsonObject } from "../util/json.js";
import { quote } from "../util/words.js";

/** The statuses of RFC 8224 §6.2.2. */
export const STALE_DATE = 403;
export const USE_IDENTITY = 428;
export const BAD_IDENTITY_INFO = 436;
export const UNSUPPORTED_CREDENTIAL = 437;
export const INVALID_IDENTITY = 438;

/** Why an Identity header does not verify. */
export class IdentityError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const invalid = (message: string): IdentityError => new IdentityError(INVALID_IDENTITY, message);

/** What a PASSporT says of a call, as the INVITE has it. */
export interface Parties {
  /** Empty if the caller has no telephone number. */
  readonly calling: string;
  /** Empty if To has no telephone number. */
  readonly called: string;
  readonly calledUri: string;
  /** The claim "mky", if the SDP has fingerprints. */
  readonly mediaKeys: readonly JsonObject[] | undefined;
}

export interface Passport {
  /** Where its certificate is. */
  readonly url: string;
  readonly isShaken: boolean;
  readonly claims: JsonObject;
  readonly signed: string;
  readonly signature: Buffer;
}

const LONGEST_IDENTITY = 8192;
const LONGEST_URL = 1024;
/** A JWS has the two numbers side by side, not in DER (RFC 7518 §3.4). */
const dsaEncoding = "ieee-p1363";

/** Keys must be given in lexicographic order (RFC 8225 §9). */
const encode = (value: JsonObject) => Buffer.from(JSON.stringify(value)).toString("base64url");

function decode(part: string, name: string): JsonObject {
  try {
    const value = parseJson(Buffer.from(part, "base64url").toString());
    if (isObject(value)) return value;
  } catch {
    // It gets the same complaint as any other value.
  }
  throw invalid(`its ${name} is not a JSON object`);
}

function baseClaims({ calling, called, calledUri, mediaKeys }: Parties, seconds: number): JsonObject {
  const dest = called === "" ? { uri: [calledUri] } : { tn: [called] };
  return { dest, iat: seconds, mky: mediaKeys, orig: { tn: calling } };
}

export const isSigningKey = (key: KeyObject): boolean => key.asymmetricKeyDetails?.namedCurve === "prime256v1";

/** The PASSporT type of an Identity header. Empty is the base type. */
export function typeOf(identity: string): string {
  const declared = parameter(identity, "ppt");
  if (declared !== undefined) return declared.toLowerCase();
  // Some signers name the type only within the token.
  const header = Buffer.from(identity.split(".", 1)[0] ?? "", "base64url").toString();
  return /"ppt"\s*:\s*"(\w+)"/.exec(header)?.[1] ?? "";
}

/** A compact form leaves out what the INVITE tells (RFC 8225 §7), so it needs `parties` and the Date header. */
export function readPassport(identity: string, parties: Parties, date: string | undefined): Passport {
  if (identity.length > LONGEST_IDENTITY) throw invalid(`it is longer than ${LONGEST_IDENTITY} bytes`);
  const token = /^([\w+/=-]*)\.([\w+/=-]*)\.([\w+/=-]+)\s*(?:;|$)/.exec(identity);
  if (!token) throw invalid("it is not a PASSporT");
  const url = parameter(identity, "info")?.replace(/^<(.*)>$/, "$1") ?? "";
  if (url === "") throw new IdentityError(BAD_IDENTITY_INFO, "it has no info parameter");
  if (url.length > LONGEST_URL) throw new IdentityError(BAD_IDENTITY_INFO, "its info parameter is too long");

  const isShaken = typeOf(identity) === "shaken";
  const isCompact = token[1] === "" && token[2] === "";
  if (isCompact && isShaken) throw invalid("a SHAKEN PASSporT may not be in compact form");
  const headerPart = isCompact ? encode({ alg: "ES256", typ: "passport", x5u: url }) : (token[1] ?? "");
  const claimsPart = isCompact ? encode(baseClaims(parties, Date.parse(date ?? "") / 1000)) : (token[2] ?? "");

  const header = decode(headerPart, "header");
  for (const algorithm of [textOf(header.alg), parameter(identity, "alg") ?? "ES256"])
    if (algorithm !== "ES256")
      throw new IdentityError(UNSUPPORTED_CREDENTIAL, `its algorithm is ${quote(algorithm)}, not ES256`);
  // RFC 8224 §4.1.
  if (header.typ !== "passport") throw invalid('its typ is not "passport"');
  if (header.x5u !== url) throw invalid("its x5u and its info parameter differ");
  if (header.ppt !== (isShaken ? "shaken" : undefined)) throw invalid("its ppt and its ppt parameter differ");
  // RFC 7515 §4.1.11.
  if (header.crit !== undefined) throw invalid("it has critical extensions");

  const signature = Buffer.from(token[3] ?? "", "base64url");
  return { url, isShaken, claims: decode(claimsPart, "payload"), signed: `${headerPart}.${claimsPart}`, signature };
}

export function isSignedBy({ signed, signature }: Passport, key: KeyObject): boolean {
  return verify("sha256", Buffer.from(signed), { key, dsaEncoding }, signature);
}

export interface Signing {
  readonly key: KeyObject;
  readonly url: string;
  readonly attestation: Attestation;
  readonly originationId: string;
  /** Milliseconds since 1970. */
  readonly time: number;
}

/** The value of an Identity header with a SHAKEN PASSporT (RFC 8588). */
export function writeIdentity(parties: Parties, { key, url, attestation, originationId, time }: Signing): string {
  const header = encode({ alg: "ES256", ppt: "shaken", typ: "passport", x5u: url });
  const claims = encode({
    attest: attestation,
    ...baseClaims(parties, Math.floor(time / 1000)),
    origid: originationId,
  });
  const signature = sign("sha256", Buffer.from(`${header}.${claims}`), { key, dsaEncoding });
  return `${header}.${claims}.${signature.toString("base64url")};info=<${url}>;alg=ES256;ppt=shaken`;
}
