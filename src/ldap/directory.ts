/** The servers of one directory: which of them answer, and failing over between them. */
import type { DirectoryAccess } from "../../schemas/ldap.js";
import type { Clock } from "../util/clock.js";
import { milliseconds } from "../util/duration.js";
import { messageOf } from "../util/failure.js";
import type { JsonObject } from "../util/json.js";
import { LdapConnection, LdapRefusal } from "./connection.js";

type Work<T> = (connection: LdapConnection) => Promise<T>;

/** Firewalls forget an idle connection without a word, so one that has rested this long is not trusted. */
const IDLE_MILLISECONDS = 120_000;

class LdapServer {
  /** Why it could not be used when it was last tried. */
  problem: string | undefined;
  /** In monotonic time. */
  triedAt = -Infinity;
  private shared: LdapConnection | undefined;
  private readonly own = new Set<LdapConnection>();
  private isClosed = false;

  constructor(
    readonly url: string,
    private readonly access: DirectoryAccess,
    private readonly clock: Clock,
  ) {}

  get state(): string {
    if (this.problem !== undefined) return "Connection Broken";
    return this.triedAt === -Infinity ? "Connecting" : "Connected";
  }

  /** On the connection that all searches share. */
  async use<T>(work: Work<T>): Promise<T> {
    const known = this.shared;
    if (this.clock.monotonic() - this.triedAt > IDLE_MILLISECONDS && this.state === "Connected") this.rest();
    const connection = this.sharedConnection();
    const deadline = this.clock.monotonic() + milliseconds(this.access.timeout);
    try {
      return await this.within(deadline, connection, work);
    } catch (error) {
      // The server may have dropped an old connection just as it was used.
      const deservesRetry = connection === known && connection.isClosed && !(error instanceof Timeout);
      if (!deservesRetry || this.clock.monotonic() >= deadline) throw error;
      return this.within(deadline, this.sharedConnection(), work);
    }
  }

  /** On a connection of its own, so that `work` may bind as someone else. */
  async useAlone<T>(work: Work<T>): Promise<T> {
    const connection = this.connect();
    this.own.add(connection);
    try {
      return await this.within(this.clock.monotonic() + milliseconds(this.access.timeout), connection, work);
    } finally {
      this.own.delete(connection);
      connection.close();
    }
  }

  close(): void {
    this.isClosed = true;
    for (const connection of [this.shared, ...this.own]) connection?.close();
  }

  private rest(): void {
    this.shared?.close();
    this.triedAt = this.clock.monotonic();
  }

  private connect(): LdapConnection {
    if (this.isClosed) throw new Error("its settings have changed");
    return new LdapConnection(this.url, this.access);
  }

  private sharedConnection(): LdapConnection {
    if (!this.shared || this.shared.isClosed) this.shared = this.connect();
    return this.shared;
  }

  private async within<T>(deadline: number, connection: LdapConnection, work: Work<T>): Promise<T> {
    const silence = `no answer within ${this.access.timeout}`;
    const timer = this.clock.after(deadline - this.clock.monotonic(), () => connection.close(silence));
    try {
      await connection.ready;
      const result = await work(connection);
      this.problem = undefined;
      return result;
    } catch (error) {
      this.problem = error instanceof LdapRefusal ? undefined : messageOf(error);
      throw this.problem === silence ? new Timeout(silence) : error;
    } finally {
      timer.cancel();
      this.triedAt = this.clock.monotonic();
    }
  }
}

/** No server answered in time. */
export class Timeout extends Error {}

export class Directory {
  readonly servers: readonly LdapServer[];
  private readonly polled = new Set<LdapServer>();

  constructor(access: DirectoryAccess, clock: Clock) {
    this.servers = access.servers.map((url) => new LdapServer(url, access, clock));
  }

  get isDown(): boolean {
    return this.servers.every(({ problem }) => problem !== undefined);
  }

  /** Does `work` on the first server that can. Throws what went wrong with each. */
  use<T>(work: Work<T>): Promise<T> {
    return this.failOver((server) => server.use(work));
  }

  /** The same, for work that binds. */
  useAlone<T>(work: Work<T>): Promise<T> {
    return this.failOver((server) => server.useAlone(work));
  }

  /** Finds out which servers answer, and keeps their connections from going idle. */
  poll(work: Work<unknown>): void {
    for (const server of this.servers.filter((each) => !this.polled.has(each))) {
      this.polled.add(server);
      void server
        .use(work)
        .catch(() => undefined)
        .finally(() => this.polled.delete(server));
    }
  }

  status(): JsonObject[] {
    return this.servers.map(({ url, state, problem }) => ({ server: url, state, problem }));
  }

  close(): void {
    for (const server of this.servers) server.close();
  }

  /** Servers that have failed still come last: asking them is better than giving up. */
  private async failOver<T>(ask: (server: LdapServer) => Promise<T>): Promise<T> {
    const rank = ({ problem }: LdapServer) => Number(problem !== undefined);
    const problems: string[] = [];
    let wereAllSilent = true;
    for (const server of this.servers.toSorted((a, b) => rank(a) - rank(b))) {
      try {
        return await ask(server);
      } catch (error) {
        problems.push(`${server.url}: ${messageOf(error)}`);
        wereAllSilent &&= error instanceof Timeout;
      }
    }
    throw wereAllSilent ? new Timeout(problems.join("; ")) : new Error(problems.join("; "));
  }
}
