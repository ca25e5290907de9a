import { createHash, createHmac } from "node:crypto";
import type { Draft } from "../tree/draft.js";
import { childOf, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { randomText, sameText, verifyPassword } from "./passwords.js";

export const LOGIN_MILLISECONDS = 12 * 3600_000;
const MOST_LOGOUTS = 10_000;

/** Proof that someone knew a user's password. It holds only while that user stays exactly as it was. */
export interface Login {
  readonly user: string;
  readonly stamp: number;
  /** After a restore, the same stamp can be that of another password. */
  readonly epoch: string;
  readonly id: string;
  readonly expires: number;
  readonly cookie: string;
}

export const digestOf = (credential: string): string => createHash("sha256").update(credential).digest("base64url");

const epochOf = (root: Element) => textOf(root.values.epoch);

function sign(root: Element, claim: string, stamp: number): string {
  return createHmac("sha256", textOf(root.values.key))
    .update(`${epochOf(root)}.${stamp}.${claim}`)
    .digest("base64url");
}

/** Logins are signed rather than stored, so they cost no write and hold on every node and across restarts. */
export class Logins {
  /** By the digest of the header or cookie that proved them. */
  private readonly verified = new BoundedMap<string, Login>(10_000);

  constructor(
    private readonly root: () => Element,
    private readonly now: () => number,
  ) {}

  /** The login that this very credential has proved before, if it still holds. */
  recall(credential: string): Login | undefined {
    const login = this.verified.get(digestOf(credential));
    return login && this.holds(login) ? login : undefined;
  }

  remember(credential: string, login: Login): void {
    this.verified.set(digestOf(credential), login);
  }

  async withPassword(name: string, password: string): Promise<Login | undefined> {
    const root = this.root();
    const user = childOf(root, "users").get(name);
    if (!(await verifyPassword(password, textOf(user?.values.pass))) || !user?.values.account_enabled) return undefined;
    const id = randomText(12);
    const expires = this.now() + LOGIN_MILLISECONDS;
    const claim = `${Buffer.from(name).toString("base64url")}.${id}.${expires}`;
    const login = {
      user: name,
      stamp: user.stamp,
      epoch: epochOf(root),
      id,
      expires,
      cookie: `${claim}.${sign(root, claim, user.stamp)}`,
    };
    return this.holds(login) ? login : undefined;
  }

  withCookie(cookie: string): Login | undefined {
    const [encoded = "", id = "", expires = "", signature = ""] = cookie.split(".");
    const name = Buffer.from(encoded, "base64url").toString();
    const stamp = childOf(this.root(), "users").get(name)?.stamp;
    if (stamp === undefined || !sameText(signature, sign(this.root(), `${encoded}.${id}.${expires}`, stamp)))
      return undefined;
    const login = { user: name, stamp, epoch: epochOf(this.root()), id, expires: Number(expires), cookie };
    return this.holds(login) ? login : undefined;
  }

  end(draft: Draft, login: Login): void {
    for (const [id, { values }] of [...childOf(draft.root, "logouts")]) {
      if (Number(values.expires) < this.now()) draft.remove(["logouts", id]);
    }
    if (childOf(draft.root, "logouts").size >= MOST_LOGOUTS)
      throw new Failure(429, "Too many logouts. Edit the user to end its logins");
    draft.set(["logouts", login.id], { expires: login.expires });
  }

  private holds({ user, stamp, epoch, id, expires }: Login): boolean {
    const root = this.root();
    return (
      expires > this.now() &&
      epoch === epochOf(root) &&
      childOf(root, "users").get(user)?.stamp === stamp &&
      !childOf(root, "logouts").get(id)
    );
  }
}
