import type { Request, Response } from "express";
import basicAuth from "express-basic-auth";
import { audit } from "../access/audit.js";
import { UNANSWERED } from "../access/central/central-logins.js";
import { digestOf, type Login } from "../access/logins.js";
import { rightsOf, type Actor } from "../access/rights.js";
import { credentialOf, type Credential } from "../access/standing.js";
import { Throttle } from "../access/throttle.js";
import { tokenWithDigest } from "../access/tokens.js";
import { endsSoon } from "../store/store.js";
import { elementAt } from "../tree/element.js";
import { andThen, type Eventually } from "../util/async.js";
import { Failure, messageOf, refusalBody } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { BoundedMap } from "../util/maps.js";
import { isSecure } from "./proxies.js";
import type { Services } from "./request.js";

export const COOKIE = "_WebOAMP_session";
const COOKIE_VALUE = new RegExp(`(?:^|;\\s*)${COOKIE}=([^;]*)`);
export const WRONG = "Wrong user name or password";
const ENDED = "The login has ended. Log in again";
const MOST_REFUSALS_A_MINUTE = 20;

export interface Identity {
  readonly actor: Actor;
  readonly credential: Credential;
  readonly login?: Login;
}

function cookieOf(request: Request): string | undefined {
  return COOKIE_VALUE.exec(request.headers.cookie ?? "")?.[1];
}

/** Finds out who a request is from, by Basic, cookie or bearer token, and audits logins and refusals. */
export class Authenticator {
  private readonly throttle: Throttle;
  /** Apart, so that neither a slow login server nor its users' failures keep a local user out. */
  private readonly centralThrottle: Throttle;
  private readonly refusals = new BoundedMap<string, { minute: number; count: number }>(10_000);

  constructor(private readonly services: Services) {
    this.throttle = services.throttle;
    this.centralThrottle = new Throttle(() => services.clock.monotonic());
  }

  setCookie(request: Request, response: Response, { cookie, expires }: Login): void {
    const { store, system, clock } = this.services;
    const seconds = Math.ceil((expires - clock.now()) / 1000);
    const secure = isSecure(elementAt(store.state.root, ["systems", system]), request) ? "; Secure" : "";
    response.setHeader(
      "Set-Cookie",
      `${COOKIE}=${cookie}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Strict${secure}`,
    );
  }

  /** Undefined means that the request has been answered already. */
  identify(request: Request, response: Response, address: string): Eventually<Identity | undefined> {
    const { logins, central } = this.services;
    const { authorization } = request.headers;
    if (authorization === undefined) {
      const cookie = cookieOf(request);
      const login = cookie ? (logins.recall(cookie) ?? logins.withCookie(cookie)) : undefined;
      if (!cookie || !login) throw new Failure(401, cookie ? ENDED : "Log in with Basic authentication or a token");
      logins.remember(cookie, login);
      return andThen(central.confirm(login), (holds) => {
        if (!holds) throw new Failure(401, ENDED);
        return this.identityOf(login, address);
      });
    }
    if (/^bearer /i.test(authorization)) return this.withToken(authorization.slice(7).trim(), address);
    if (!/^basic /i.test(authorization)) throw new Failure(401, "The Authorization header must be Basic or Bearer");
    // Before the cache, or a barred address could still tell a right password from a wrong one.
    this.throttle.check(address);
    const accept = (login: Login) => {
      if (cookieOf(request) !== login.cookie) this.setCookie(request, response, login);
      return this.identityOf(login, address);
    };
    const known = logins.recall(authorization) ?? central.recall(authorization);
    if (known?.central) this.centralThrottle.check(address);
    return known ? accept(known) : this.withBasic(request, response, address).then((login) => login && accept(login));
  }

  /** `credential` is what the login is remembered by, if it should be. */
  async withPassword(user: string, password: string, address: string, credential?: string): Promise<Login | undefined> {
    const { logins, central, store } = this.services;
    if (central.takes(user)) return this.withCentralPassword(user, password, address, credential);
    return this.throttle.attempt(address, async () => {
      const known = credential === undefined ? undefined : logins.recall(credential);
      if (known) return known;
      const login = await logins.withPassword(user, password);
      if (login && credential !== undefined) logins.remember(credential, login);
      // A name that is no user's may be a password typed in the wrong field.
      const name = elementAt(store.state.root, ["users", user]) ? user : "(unknown user)";
      if (login) await this.record({ name, address }, "login", "", "Logged in");
      else await this.refused({ name, address }, "", WRONG);
      return login;
    });
  }

  /** One address cannot push everything else out of the audit log by being refused. */
  async refused(who: Pick<Actor, "name" | "address">, path: string, message: string): Promise<void> {
    const minute = Math.floor(this.services.clock.monotonic() / 60_000);
    const earlier = this.refusals.get(who.address);
    const count = earlier?.minute === minute ? earlier.count + 1 : 1;
    this.refusals.set(who.address, { minute, count });
    if (count <= MOST_REFUSALS_A_MINUTE) await this.record(who, "refused", path, message);
  }

  private async withCentralPassword(name: string, password: string, address: string, credential: string | undefined) {
    const { central, clock } = this.services;
    const given = { name, password, address, arrivedAt: clock.monotonic() };
    let outage: Failure | undefined;
    const proved = await this.centralThrottle.attempt(address, async () => {
      const known = credential === undefined ? undefined : central.recall(credential);
      if (known) return known;
      const { login, user = "(unknown user)", reason, isUnanswered } = await central.withPassword(given, credential);
      if (login) await this.record({ name: login.user, address }, "login", "", reason);
      else await this.refused({ name: user, address }, "", `Login refused: ${reason}`);
      if (isUnanswered) outage = new Failure(503, UNANSWERED);
      // What could not have succeeded was no guess, so it does not count as a failure.
      if (outage && !central.remembers(name)) throw outage;
      return login;
    });
    if (outage) throw outage;
    return proved;
  }

  /** A full disk must not keep the operator out, so a failure here is only logged. */
  private async record(
    who: Pick<Actor, "name" | "address">,
    action: string,
    path: string,
    message: string,
  ): Promise<void> {
    const { store, clock, log } = this.services;
    const recorded = store
      .update((draft) => audit(draft, who, { action, path, message }, clock.now()))
      .catch((error: unknown) =>
        log("warn", `The audit log lacks an entry: ${messageOf(error)}`, {
          action,
          user: who.name,
          address: who.address,
        }),
      );
    await endsSoon(store, recorded);
  }

  private identityOf(login: Login, address: string): Identity {
    const { root } = this.services.store.state;
    const group = login.central?.group ?? textOf(elementAt(root, ["users", login.user])?.values.user_group);
    const actor = { name: login.user, address, levelOf: rightsOf(root, group) };
    return { actor, credential: credentialOf(root, login), login };
  }

  private async withToken(token: string, address: string): Promise<Identity> {
    const { store, clock } = this.services;
    const digest = digestOf(token);
    const found = tokenWithDigest(store.state.root, digest, clock.now());
    if (found) {
      const actor = { name: found.name, address, levelOf: rightsOf(store.state.root, found.group) };
      return { actor, credential: { kind: "token", digest } };
    }
    const message = "The token is unknown or has expired";
    await this.throttle.attempt(address, () =>
      this.refused({ name: "(unknown token)", address }, "", message).then(() => undefined),
    );
    throw new Failure(401, message);
  }

  private withBasic(request: Request, response: Response, address: string): Promise<Login | undefined> {
    return new Promise((resolve, reject) => {
      let login: Login | undefined;
      const middleware = basicAuth({
        challenge: true,
        realm: "Trunkline",
        unauthorizedResponse: refusalBody(WRONG),
        authorizeAsync: true,
        authorizer: (user: string, password: string, decided: (error: null, isAllowed: boolean) => void) => {
          this.withPassword(user, password, address, request.headers.authorization).then((proved) => {
            login = proved;
            decided(null, Boolean(proved));
          }, reject);
        },
      });
      response.once("close", () => resolve(undefined));
      void middleware(request, response, () => resolve(login));
    });
  }
}
