import { createHash, createHmac } from "node:crypto";
import type { Draft } from "../tree/draft.js";
import { childOf, type Element } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { randomText, sameText, verifyPassword } from "./passwords.js";

export const LOGIN_MILLISECONDS = 12 * 3600_000;
const MOST_LOGOUTS = 10_000;

/** The login server that let a user in, and the group that it gave. */
export interface Central {
  readonly source: string;
  readonly group: string;
}

/** Proof that someone knew a user's password. It holds only while that user, or its login server, stays exactly as it was. */
export interface Login {
  /** Of a login server, SERVER:NAME. No local user's name has a colon. */
  readonly user: string;
  readonly central?: Central;
  readonly stamp: number;
  /** After a restore, the same stamp can be that of another password. */
  readonly epoch: string;
  readonly id: string;
  readonly expires: number;
  readonly cookie: string;
}

export const digestOf = (credential: string): string => createHash("sha256").update(credential).digest("base64url");

const epochOf = (root: Element) => textOf(root.values.epoch);

/** The element that vouches for a login. */
export const accountOf = (root: Element, { user, central }: Pick<Login, "user" | "central">): Element | undefined =>
  central ? childOf(root, "login_servers").get(central.source) : childOf(root, "users").get(user);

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
    return this.issue(name, user.stamp, LOGIN_MILLISECONDS);
  }

  /** Undefined if the account no longer has the `stamp` that it had when the password was checked. */
  issue(user: string, stamp: number, milliseconds: number, central?: Central): Login | undefined {
    const root = this.root();
    const id = randomText(12);
    const expires = this.now() + milliseconds;
    // No name holds a line break.
    const subject = central ? [user, central.source, central.group].join("\n") : user;
    const claim = `${Buffer.from(subject).toString("base64url")}.${id}.${expires}`;
    const cookie = `${claim}.${sign(root, claim, stamp)}`;
    const login = { user, central, stamp, epoch: epochOf(root), id, expires, cookie };
    return this.holds(login) ? login : undefined;
  }

  withCookie(cookie: string): Login | undefined {
    const [encoded = "", id = "", expires = "", signature = ""] = cookie.split(".");
    const [user = "", source, group = ""] = Buffer.from(encoded, "base64url").toString().split("\n");
    const central = source === undefined ? undefined : { source, group };
    const stamp = accountOf(this.root(), { user, central })?.stamp;
    if (stamp === undefined || !sameText(signature, sign(this.root(), `${encoded}.${id}.${expires}`, stamp)))
      return undefined;
    const login = { user, central, stamp, epoch: epochOf(this.root()), id, expires: Number(expires), cookie };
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

  holds(login: Login): boolean {
    const { stamp, epoch, id, expires } = login;
    const root = this.root();
    return (
      expires > this.now() &&
      epoch === epochOf(root) &&
      accountOf(root, login)?.stamp === stamp &&
      !childOf(root, "logouts").get(id)
    );
  }
}
