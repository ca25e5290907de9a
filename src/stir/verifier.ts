/** The verification service (RFC 8224 §6.2, RFC 8588). */
import { ATTESTATIONS, type GatewayStirShaken } from "../../schemas/stir-shaken.js";
import type { Message } from "../sip/message.js";
import { Range } from "../util/addresses.js";
import { andThen, type Eventually } from "../util/async.js";
import type { Clock } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { equal, listOf, objectOf, textOf } from "../util/json.js";
import { quote, shorten } from "../util/words.js";
import { CredentialCache, unavailable, type Fetched } from "./credential-cache.js";
import { unsupported } from "./credential.js";
import { objectionTo } from "./extensions.js";
import { fetchFile, resolverOf } from "./fetch.js";
import { canonicalNumber } from "./numbers.js";
import { partiesOf } from "./parties.js";
import { IdentityError, invalid, isSignedBy, readPassport, STALE_DATE, typeOf } from "./passport.js";
import type { Parties, Passport } from "./passport.js";
import { certificatesIn, isValidAt } from "./pem.js";

/** Each can cost a fetch. */
const MOST_IDENTITIES = 4;
const LONGEST_ORIGINATION_ID = 128;

export type Verification =
  /** A PASSporT of the base type has no attestation or origination id. */
  | { readonly result: "passed"; readonly attestation: string; readonly originationId: string }
  | { readonly result: "failed"; readonly status: number; readonly problem: string }
  | { readonly result: "unsigned" };

export interface VerifyOptions {
  readonly isAssertionTrusted: boolean;
  /** Milliseconds to wait for a certificate, if less than a fetch may take. The fetch goes on, for later calls. */
  readonly longestWait?: number;
}

function failed({ status, message }: IdentityError): Verification {
  return { result: "failed", status, problem: message };
}

/** One valid header is enough (RFC 8224 §6.2.1), and one with an attestation says most. */
function bestOf(verifications: readonly Verification[]): Verification {
  const passed = verifications.filter((each) => each.result === "passed");
  return passed.find((each) => each.attestation !== "") ?? passed[0] ?? verifications[0] ?? { result: "unsigned" };
}

export class Verifier {
  readonly cache: CredentialCache;
  private readonly maximumAge: number;
  private readonly countryCode: string;

  constructor(
    private readonly clock: Clock,
    settings: GatewayStirShaken,
    authorities: readonly string[],
    dnsServers: readonly string[],
  ) {
    const allowed = settings.allowed_private_addresses.map((range) => new Range(range));
    const rules = { allowed, resolve: resolverOf(dnsServers) };
    this.maximumAge = milliseconds(settings.maximum_age);
    this.countryCode = settings.country_code;
    this.cache = new CredentialCache(clock, {
      authorities: authorities.flatMap(certificatesIn),
      timeout: milliseconds(settings.fetch_timeout),
      lifetime: milliseconds(settings.cache_duration),
      fetch: (url, signal) => fetchFile(url, rules, signal),
    });
  }

  /** A promise only if a certificate has to be fetched. */
  verify(invite: Message, { isAssertionTrusted, longestWait }: VerifyOptions): Eventually<Verification> {
    // Other types are ignored (RFC 8224 §6.2, step 1).
    const identities = invite.all("identity").filter((identity) => /^(shaken)?$/.test(typeOf(identity)));
    if (identities.length === 0) return { result: "unsigned" };

    const parties = partiesOf(invite, this.countryCode, isAssertionTrusted);
    const all = identities
      .slice(0, MOST_IDENTITIES)
      .map((identity) => this.verifyOne(identity, parties, invite.get("date"), longestWait));
    const ready = all.flatMap((each) => (each instanceof Promise ? [] : [each]));
    const best = bestOf(ready);
    if (ready.length === all.length || (best.result === "passed" && best.attestation !== "")) return best;
    return Promise.all(all.map((each) => Promise.resolve(each))).then(bestOf);
  }

  private verifyOne(
    identity: string,
    parties: Parties,
    date: string | undefined,
    longestWait: number | undefined,
  ): Eventually<Verification> {
    try {
      const passport = readPassport(identity, parties, date);
      // Before the fetch, which a replayed or misplaced header is not worth.
      this.checkClaims(passport, parties);
      return andThen(this.credentialAt(passport.url, longestWait), (fetched) => this.judge(passport, parties, fetched));
    } catch (error) {
      if (error instanceof IdentityError) return failed(error);
      throw error;
    }
  }

  private credentialAt(url: string, longestWait: number | undefined): Eventually<Fetched> {
    const fetched = this.cache.get(url);
    if (longestWait === undefined || !(fetched instanceof Promise)) return fetched;
    return new Promise((resolve) => {
      const timer = this.clock.after(longestWait, () => resolve(unavailable("the call could not wait for it")));
      void fetched.then(resolve).finally(() => timer.cancel());
    });
  }

  /** The numbers are those of the INVITE, never those that the PASSporT brings (RFC 8224 §6.2.4). */
  private checkClaims({ claims, isShaken }: Passport, { calling, called, calledUri, mediaKeys }: Parties): void {
    const canonical = (number: unknown) => canonicalNumber(textOf(number), this.countryCode);
    const origin = textOf(objectOf(claims.orig).tn);
    if (calling === "") throw invalid("the call has no calling number");
    if (canonical(origin) !== calling) throw invalid(`it is for a call from ${quote(origin)}, not ${quote(calling)}`);

    const { tn, uri } = objectOf(claims.dest);
    const numbers = [tn ?? []].flat().map(canonical);
    if (!(called !== "" && numbers.includes(called)) && !listOf(uri).includes(calledUri))
      throw invalid(`it is for a call to ${quote(numbers.join())}, not ${quote(called || calledUri)}`);
    if (claims.mky !== undefined && !equal(claims.mky, mediaKeys)) throw invalid("it is for other media keys");

    if (typeof claims.iat !== "number") throw invalid("it has no time");
    const age = this.clock.now() - claims.iat * 1000;
    if (Math.abs(age) > this.maximumAge) {
      const seconds = Math.round(Math.abs(age) / 1000);
      throw new IdentityError(STALE_DATE, `its time is ${seconds} s ${age > 0 ? "behind" : "ahead of"} ours`);
    }

    if (!isShaken) return;
    if (!ATTESTATIONS.some((level) => level === claims.attest)) throw invalid("its attest is not A, B or C");
    if (typeof claims.origid !== "string" || claims.origid === "") throw invalid("it has no origid");
  }

  private judge(passport: Passport, { calling }: Parties, credential: Fetched): Verification {
    if (credential instanceof IdentityError) return failed(credential);
    if (!isValidAt(credential, this.clock.now())) return failed(unsupported("is not valid now"));
    if (!isSignedBy(passport, credential.key)) return failed(invalid("its signature is wrong"));

    const { claims, isShaken } = passport;
    for (const limits of credential.limits) {
      const objection = objectionTo(claims, calling, limits);
      if (objection !== undefined) return failed(unsupported(objection));
    }
    if (!isShaken) return { result: "passed", attestation: "", originationId: "" };
    const originationId = shorten(textOf(claims.origid), LONGEST_ORIGINATION_ID);
    return { result: "passed", attestation: textOf(claims.attest), originationId };
  }
}
