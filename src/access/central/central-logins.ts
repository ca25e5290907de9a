/** Logins of users whom a RADIUS or LDAP server knows. Nothing of them is stored, but their audit entries. */
import { childOf, type Element } from "../../tree/element.js";
import type { Eventually } from "../../util/async.js";
import type { Clock } from "../../util/clock.js";
import { milliseconds } from "../../util/duration.js";
import { Failure } from "../../util/failure.js";
import type { JsonObject } from "../../util/json.js";
import { BoundedMap, obtain } from "../../util/maps.js";
import { digestOf, type Login, type Logins } from "../logins.js";
import { loginServerOf } from "./settings.js";
import { LoginSource } from "./source.js";

/** With no `login`, `user` and `reason` are for the audit log only. */
export interface Attempt {
  readonly login?: Login;
  readonly user?: string;
  readonly reason: string;
  /** No server said anything of the password. */
  readonly isUnanswered?: boolean;
}

export const UNANSWERED = "The login server does not answer. Local users can still log in";
const MOST_REMEMBERED = 10_000;
const LONGEST_NAME = 128;

/** As a directory compares names. */
const folded = (name: string) => name.normalize("NFKC").trim().toLowerCase();

const isPlainName = (name: string) =>
  name.trim() !== "" && Buffer.byteLength(name) <= LONGEST_NAME && !/\p{C}/u.test(name);
const NOT_PLAIN = "is empty or too long, or holds a control character";

function objectionTo(name: string, password: string): string | undefined {
  // LDAP takes an empty password for an anonymous bind, which succeeds (RFC 4513 §5.1.2).
  if (password === "") return "the password is empty";
  // RADIUS pads with NUL, and a server written in C ends the text there.
  if (password.includes("\0")) return "the password holds a NUL";
  return isPlainName(name) ? undefined : `the name ${NOT_PLAIN}`;
}

export class CentralLogins {
  private readonly sources = new Map<Element, LoginSource>();
  /** By the digest of the Basic header that proved them. `until` is monotonic. */
  private readonly verified = new BoundedMap<string, { login: Login; until: number }>(MOST_REMEMBERED);
  /** By the name that was typed: until when a password of it is in `verified`. */
  private readonly verifiedNames = new BoundedMap<string, number>(MOST_REMEMBERED);
  /** By a login's id: whether the directory still gives its user that group. */
  private readonly confirmed = new BoundedMap<string, { holds: Eventually<boolean>; until: number }>(MOST_REMEMBERED);

  constructor(
    private readonly root: () => Element,
    private readonly logins: Logins,
    private readonly clock: Clock,
    private readonly system: string,
  ) {}

  /** Whether a name is for the login servers. A local user's name never is, so its password never leaves. */
  takes(name: string): boolean {
    return this.enabled().length > 0 && !this.isLocal(name);
  }

  recall(credential: string): Login | undefined {
    const known = this.verified.get(digestOf(credential));
    return known && known.until > this.clock.monotonic() && this.logins.holds(known.login) ? known.login : undefined;
  }

  /** Whether the right password for this name would be recalled, so that it can be guessed even in an outage. */
  remembers(name: string): boolean {
    return (this.verifiedNames.get(name) ?? -Infinity) > this.clock.monotonic();
  }

  /** `credential` is what the login is remembered by, if it should be. `arrivedAt` is monotonic. */
  async withPassword(
    { name, password, address, arrivedAt }: { name: string; password: string; address: string; arrivedAt: number },
    credential?: string,
  ): Promise<Attempt> {
    const objection = objectionTo(name, password);
    if (objection !== undefined) return { reason: objection };
    const reasons: string[] = [];
    let isUnanswered = true;
    for (const element of this.enabled()) {
      const source = this.sourceOf(element);
      const { name: server, cache_for: cacheFor, login_duration: duration } = source.settings;
      const ruling = await source.verify(name, password, address, arrivedAt);
      // Users may be able to edit their own entry, and a line break in the name would choose the group of their cookie.
      if (ruling.kind !== "failed" && !isPlainName(ruling.name ?? name))
        return { reason: `${server}: the name in the entry ${NOT_PLAIN}` };
      if (ruling.kind !== "accepted") {
        reasons.push(`${server}: ${ruling.reason}`);
        isUnanswered &&= ruling.kind === "failed";
        if (ruling.kind === "failed" || ruling.name === undefined) continue;
        return { user: `${server}:${ruling.name}`, reason: reasons.join("; ") };
      }
      const user = `${server}:${ruling.name}`;
      // As when the user gave a mail address. To disable the local user must bar the person.
      if (this.isLocal(ruling.name)) return { user, reason: "a local user has that name" };
      const login = this.logins.issue(user, element.stamp, milliseconds(duration), {
        source: server,
        group: ruling.group,
      });
      if (!login) return { user, reason: `${server} was changed meanwhile` };
      const until = this.clock.monotonic() + milliseconds(cacheFor);
      if (credential !== undefined) {
        this.verified.set(digestOf(credential), { login, until });
        this.verifiedNames.set(name, Math.max(until, this.verifiedNames.get(name) ?? 0));
      }
      this.confirmed.set(login.id, { holds: true, until });
      return { login, reason: `Logged in by ${server}, with the group ${ruling.group}` };
    }
    return { reason: reasons.join("; "), isUnanswered };
  }

  /** Whether a cookie's user still has its group. RADIUS cannot say so without the password, so only LDAP is asked. */
  confirm({ id, user, central }: Login): Eventually<boolean> {
    const element = central && childOf(this.root(), "login_servers").get(central.source);
    if (!element || loginServerOf(element).ldap.servers.length === 0) return true;
    const known = this.confirmed.get(id);
    if (known && known.until > this.clock.monotonic()) return known.holds;
    const source = this.sourceOf(element);
    const holds = source.find(user.slice(central.source.length + 1)).then((ruling) => {
      this.confirmed.delete(id);
      if (ruling.kind === "failed") throw new Failure(503, UNANSWERED);
      const stands = ruling.kind === "accepted" && ruling.group === central.group;
      const until = stands ? this.clock.monotonic() + milliseconds(source.settings.cache_for) : Infinity;
      this.confirmed.set(id, { holds: stands, until });
      return stands;
    });
    this.confirmed.set(id, { holds, until: Infinity });
    return holds;
  }

  status(element: Element): JsonObject {
    return loginServerOf(element).enabled ? this.sourceOf(element).status() : { state: "Disabled" };
  }

  /** For the monitor. Also lets go of login servers that have been edited or deleted. */
  conditions() {
    const current = new Set(this.enabled());
    return [...this.sources].flatMap(([element, source]) => {
      if (!current.has(element)) {
        source.close();
        this.sources.delete(element);
      }
      const outage = current.has(element) ? source.outage() : undefined;
      if (!outage) return [];
      const severity = outage.isTotal ? "major" : "minor";
      const subject = `login_servers/${source.settings.name}`;
      return [{ type: "server_down", severity, subject, message: outage.message } as const];
    });
  }

  close(): void {
    for (const source of this.sources.values()) source.close();
    this.sources.clear();
  }

  private isLocal(name: string): boolean {
    const wanted = folded(name);
    return childOf(this.root(), "users")
      .names()
      .some((local) => folded(local) === wanted);
  }

  /** In the order that they are asked. */
  private enabled(): Element[] {
    return Array.from(childOf(this.root(), "login_servers"), ([, element]) => element)
      .filter((element) => loginServerOf(element).enabled)
      .sort((a, b) => loginServerOf(a).priority - loginServerOf(b).priority);
  }

  private sourceOf(element: Element): LoginSource {
    return obtain(this.sources, element, () => new LoginSource(loginServerOf(element), this.clock, this.system));
  }
}
