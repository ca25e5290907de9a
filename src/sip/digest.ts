/** Digest authentication as client and server (RFC 3261 §22, RFC 8760). */
import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { BoundedMap } from "../util/maps.js";
import { randomId } from "./compose.js";
import type { Message } from "./message.js";
import { fromWire, nameAndValue, quoted, split, toWire } from "./syntax.js";

type Fields = ReadonlyMap<string, string>;

const HASHES = new Map([
  ["MD5", "md5"],
  ["SHA-256", "sha256"],
  ["SHA-512-256", "sha512-256"],
]);

const algorithmOf = (fields: Fields) => (fields.get("algorithm") ?? "MD5").toUpperCase();

function fieldsOf(header: string): Fields | undefined {
  const fields = /^digest\s/i.test(header) ? new Map(split(header.slice(7), ",").map(nameAndValue)) : undefined;
  return fields && HASHES.has(algorithmOf(fields)) && fields.has("nonce") ? fields : undefined;
}

/** RFC 7616 §3.4.1. `fields` are those of the credentials. */
function responseFor(fields: Fields, password: string, method: string): string {
  const hash = (...parts: (string | undefined)[]) =>
    createHash(HASHES.get(algorithmOf(fields)) ?? "md5")
      .update(parts.join(":"), "latin1")
      .digest("hex");
  const secret = hash(fields.get("username"), fields.get("realm"), toWire(password));
  const protection = fields.has("qop") ? [fields.get("nc"), fields.get("cnonce"), fields.get("qop")] : [];
  return hash(secret, fields.get("nonce"), ...protection, hash(method, fields.get("uri")));
}

export interface Account {
  readonly user: string;
  readonly password: string;
  /** Empty answers any. */
  readonly realm: string;
}

/** A challenge that we can answer, as often as its nonce lasts. */
export class Challenge {
  private uses = 0;

  private constructor(
    readonly header: string,
    private readonly fields: Fields,
    private readonly account: Account,
  ) {}

  /** The first of a 401's or 407's challenges that suits the account (RFC 8760 §2.4). */
  static from(response: Message, account: Account): Challenge | undefined {
    const [asked, header] =
      response.status === 407 ? ["proxy-authenticate", "Proxy-Authorization"] : ["www-authenticate", "Authorization"];
    for (const fields of response.lines(asked).map(fieldsOf)) {
      if (!fields || (account.realm !== "" && fields.get("realm") !== toWire(account.realm))) continue;
      if (split(fields.get("qop") ?? "auth", ",").includes("auth")) return new Challenge(header, fields, account);
    }
    return undefined;
  }

  /** The same for all challenges of one proxy or server. */
  get asker(): string {
    return `${this.header} ${this.fields.get("realm")}`;
  }

  /** The password was right, and only the nonce too old. */
  get isStale(): boolean {
    return this.fields.get("stale")?.toLowerCase() === "true";
  }

  /** A whole header line. */
  answer(method: string, uri: string): string {
    const fields = new Map([
      ["username", toWire(this.account.user)],
      ["uri", uri],
    ]);
    for (const key of ["realm", "nonce", "opaque"])
      if (this.fields.has(key)) fields.set(key, this.fields.get(key) ?? "");
    fields.set("algorithm", algorithmOf(this.fields));
    if (this.fields.has("qop"))
      fields.set("qop", "auth").set("nc", (++this.uses).toString(16).padStart(8, "0")).set("cnonce", randomId(8));
    fields.set("response", responseFor(fields, this.account.password, method));
    const items = [...fields].map(
      ([key, value]) => `${key}=${["algorithm", "qop", "nc"].includes(key) ? value : quoted(value)}`,
    );
    return `${this.header}: Digest ${items.join(", ")}\r\n`;
  }
}

const credentialsOf = (request: Message) =>
  [...request.lines("authorization"), ...request.lines("proxy-authorization")].map(fieldsOf);

/** Whether a request has credentials that were worked out from a password. */
export const answersChallenge = (request: Message): boolean =>
  credentialsOf(request).some((fields) => fields?.get("response"));

/** Whether the response to such a request says that they are wrong, and not only that the nonce is old (RFC 7616 §3.3). */
export function rejectsPassword(response: Message): boolean {
  if (response.status !== 401 && response.status !== 407) return response.status === 403;
  const challenges = [...response.lines("www-authenticate"), ...response.lines("proxy-authenticate")].map(fieldsOf);
  return !challenges.some((fields) => fields?.get("stale")?.toLowerCase() === "true");
}

const NONCE_MILLISECONDS = 300_000;

function same(a: string, b: string): boolean {
  return a.length === b.length && timingSafeEqual(Buffer.from(a, "latin1"), Buffer.from(b, "latin1"));
}

export type Verification = { readonly user: string } | { readonly challenge: string } | "forbidden";

/** Challenges requests. A nonce proves itself, so nothing is kept for a sender that has not authenticated. */
export class Challenger {
  private readonly key = randomBytes(32);
  /** The highest count used with each nonce, against replay. */
  private readonly counts = new BoundedMap<string, number>(200_000);

  constructor(private readonly now: () => number) {}

  /** `passwordOf` is asked only if the request has a fresh nonce that was sent to `source`. */
  verify(
    request: Message,
    source: string,
    realm: string,
    algorithms: readonly string[],
    passwordOf: (user: string) => string | undefined,
  ): Verification {
    const given = credentialsOf(request);
    const fields = given.find((each) => each?.get("realm") === toWire(realm) && algorithms.includes(algorithmOf(each)));
    const challenge = (stale: string) => {
      const nonce = this.nonce(`${this.now()}.${randomId(4)}`, source);
      const lines = algorithms.map(
        (algorithm) =>
          `WWW-Authenticate: Digest realm=${quoted(toWire(realm))}, nonce="${nonce}", algorithm=${algorithm}, qop="auth"${stale}\r\n`,
      );
      return { challenge: lines.join("") };
    };
    if (!fields) return challenge("");
    const nonce = fields.get("nonce") ?? "";
    // Before the password, so that only who receives at this address can try guesses.
    const isOurs = same(nonce, this.nonce(nonce.slice(0, nonce.lastIndexOf(".")), source));
    if (!isOurs || this.now() - parseInt(nonce) > NONCE_MILLISECONDS) return challenge(", stale=true");
    const user = fromWire(fields.get("username") ?? "");
    const password = passwordOf(user);
    if (!password || !same(fields.get("response")?.toLowerCase() ?? "", responseFor(fields, password, request.method)))
      return "forbidden";
    const count = fields.has("qop") ? parseInt(fields.get("nc") ?? "", 16) : 1;
    if (!(count > (this.counts.get(nonce) ?? 0))) return challenge(", stale=true");
    // A copy, since a slice would keep its whole message alive.
    this.counts.set(Buffer.from(nonce).toString(), count);
    return { user };
  }

  private nonce(issue: string, source: string): string {
    return `${issue}.${createHmac("sha256", this.key).update(`${issue} ${source}`).digest("hex").slice(0, 32)}`;
  }
}
