/** One login server as it now is: asks it, maps its levels to a user group, and keeps its health. */
import type { LoginServer } from "../../../schemas/login-server.js";
import type { Clock } from "../../util/clock.js";
import { messageOf } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { quote } from "../../util/words.js";
import type { Verdict, Verifier } from "./verifier.js";

export type Ruling =
  | { readonly kind: "accepted"; readonly name: string; readonly group: string }
  | Extract<Verdict, { kind: "refused" }>
  | { readonly kind: "failed"; readonly reason: string };

/** A server is only asked at a login, so its alarm must not stay for good. */
const ALARM_MILLISECONDS = 15 * 60_000;

export class LoginSource {
  private loading: Promise<Verifier> | undefined;
  private verifier: Verifier | undefined;
  /** Why no server gave a verdict when they were last asked. */
  private problem: string | undefined;
  private askedAt = -Infinity;
  private readonly counts = { accepted_cnt: 0, refused_cnt: 0, failed_cnt: 0 };

  constructor(
    readonly settings: LoginServer,
    private readonly clock: Clock,
    private readonly system: string,
  ) {}

  /** A login that has waited its turn since `arrivedAt` shares a failure meanwhile, or a queue would take minutes. */
  async verify(name: string, password: string, address: string, arrivedAt: number): Promise<Ruling> {
    if (this.problem !== undefined && this.askedAt > arrivedAt) return { kind: "failed", reason: this.problem };
    const ruling = await this.ask((verifier) => verifier.verify(name, password, address));
    this.counts[`${ruling.kind}_cnt`]++;
    return ruling;
  }

  /** What a login would get now, but for its password. */
  find(name: string): Promise<Ruling> {
    return this.ask((verifier) => verifier.find?.(name) ?? Promise.reject(new Error("it needs a password")));
  }

  status(): JsonObject {
    const state = this.problem === undefined ? "Active" : "Fault";
    return {
      state: this.askedAt === -Infinity ? "Not asked yet" : state,
      problem: this.problem,
      servers: this.verifier?.status() ?? [],
      ...this.counts,
    };
  }

  /** What is wrong, and whether it keeps everyone out. */
  outage(): { message: string; isTotal: boolean } | undefined {
    if (this.clock.monotonic() - this.askedAt >= ALARM_MILLISECONDS) return undefined;
    if (this.problem !== undefined) return { message: `Nobody can log in: ${this.problem}`, isTotal: true };
    const down = this.verifier?.status().filter(({ problem }) => problem !== undefined) ?? [];
    const message = down.map(({ server, problem }) => `${textOf(server)}: ${textOf(problem)}`).join("; ");
    return down.length > 0 ? { message, isTotal: false } : undefined;
  }

  close(): void {
    void this.loading?.then((verifier) => verifier.close()).catch(() => undefined);
  }

  private async load(): Promise<Verifier> {
    const { radius, ldap } = this.settings;
    if (radius.servers.length === 0) return new (await import("./ldap.js")).LdapVerifier(ldap, this.clock);
    return new (await import("./radius.js")).RadiusVerifier(radius, this.clock, this.system);
  }

  private async ask(question: (verifier: Verifier) => Promise<Verdict>): Promise<Ruling> {
    try {
      this.loading ??= this.load();
      this.verifier = await this.loading;
      const verdict = await question(this.verifier);
      this.problem = undefined;
      return this.rule(verdict, this.verifier);
    } catch (error) {
      this.problem = messageOf(error);
      return { kind: "failed", reason: this.problem };
    } finally {
      this.askedAt = this.clock.monotonic();
    }
  }

  private rule(verdict: Verdict, verifier: Verifier): Ruling {
    if (verdict.kind === "refused") return verdict;
    const { name, levels } = verdict;
    const held = new Set(levels.map((level) => verifier.canonical(level)));
    const row = this.settings.groups.find(({ match }) => held.has(verifier.canonical(match)));
    if (row) return { kind: "accepted", name, group: row.user_group };
    const given = levels.slice(0, 3).map(quote).join(", ") + (levels.length > 3 ? " and more" : "");
    return {
      kind: "refused",
      name,
      reason: `no row of groups fits, and the server gave ${given || "no group or level"}`,
    };
  }
}
