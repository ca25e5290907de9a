/** One connection to an LDAP server, encrypted and bound. Once it is closed, it stays so. */
import { connect, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { Client, ResultCodeError, type Entry as RawEntry } from "ldapts";
import type { DirectoryAccess } from "../../schemas/ldap.js";
import { codeOf, messageOf } from "../util/failure.js";
import { shorten } from "../util/words.js";
import { parseLdapUrl, withUtf8Unescaped, type LdapAddress } from "./syntax.js";

export interface Entry {
  readonly dn: string;
  /** The values that are text. The case of the name does not matter. */
  valuesOf(attribute: string): string[];
}

/** The result codes that a wrong setting brings (RFC 4511 §4.1.9). */
const RESULTS = new Map([
  [1, "operations error, as when Active Directory is searched without bind_dn"],
  [8, "the server requires TLS"],
  [10, "it refers to another server, and referrals are not followed"],
  [13, "the server requires TLS"],
  [32, "no such object, or no right to see it"],
  [49, "invalid credentials"],
  [50, "insufficient access rights"],
]);

/** The server answered, with a result other than success. */
export class LdapRefusal extends Error {
  readonly code: number;
  /** The server's own words. */
  readonly diagnostic: string;

  constructor(operation: string, { code, message }: ResultCodeError) {
    const diagnostic = shorten(message.replace(/\s*Code: 0x\w+$/, "").replace(/[\0-\x1f]/g, ""), 200);
    super(`${operation} got result ${code}: ${RESULTS.get(code) ?? diagnostic}`);
    this.code = code;
    this.diagnostic = diagnostic;
  }
}

function entryOf(raw: RawEntry): Entry {
  const byName = new Map(Object.entries(raw).map(([name, values]) => [name.toLowerCase(), [values].flat()]));
  const valuesOf = (attribute: string) =>
    (byName.get(attribute.toLowerCase()) ?? []).filter((value) => typeof value === "string");
  return { dn: raw.dn, valuesOf };
}

export class LdapConnection {
  /** Rejects if it cannot be opened. */
  readonly ready: Promise<void>;
  private closedBy: Error | undefined;
  private readonly address: LdapAddress;
  private readonly client: Client;
  private readonly sockets: Socket[] = [];
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(
    url: string,
    private readonly access: DirectoryAccess,
  ) {
    this.address = parseLdapUrl(url);
    this.client = new Client({
      url,
      createConnection: () => this.watch(connect(this.address.port, this.address.host)),
      createSecureConnection: () => this.watch(connectTls(this.tlsOptions())),
    });
    this.ready = this.open().catch((error: unknown) => {
      throw this.close(messageOf(error));
    });
  }

  get isClosed(): boolean {
    return this.closedBy !== undefined;
  }

  bind(dn: string, password: string): Promise<void> {
    return this.request("the bind", () => this.client.bind(dn, password));
  }

  /** At most `limit` entries of a subtree. References to other servers, which Active Directory adds, are left out. */
  async search(base: string, filter: string, attributes: readonly string[], limit: number): Promise<Entry[]> {
    // The attribute 1.1 asks for none, where an empty list asks for all (RFC 4511 §4.5.1.8).
    const asked = attributes.length > 0 ? [...attributes] : ["1.1"];
    const options = { filter: withUtf8Unescaped(filter), attributes: asked, sizeLimit: limit };
    const { searchEntries } = await this.request(`the search of ${base}`, () => this.client.search(base, options));
    return searchEntries.map(entryOf);
  }

  /** The values of one entry's attribute, or none if the server will not tell. The root entry's DN is empty. */
  async read(dn: string, attribute: string): Promise<string[]> {
    try {
      const send = () => this.client.search(dn, { scope: "base", attributes: [attribute] });
      const { searchEntries } = await this.request("the read", send);
      return searchEntries.flatMap((entry) => entryOf(entry).valuesOf(attribute));
    } catch (error) {
      if (error instanceof LdapRefusal) return [];
      throw error;
    }
  }

  /** Fails whatever is waiting. Returns the first reason that it was closed for. */
  close(reason = "the connection was closed"): Error {
    this.closedBy ??= new Error(reason);
    for (const reject of this.waiting) reject(this.closedBy);
    this.waiting.clear();
    for (const socket of this.sockets.splice(0).reverse()) socket.on("error", () => undefined).destroy();
    return this.closedBy;
  }

  private async open(): Promise<void> {
    if (this.access.start_tls && !this.address.isTls) await this.request("StartTLS", () => this.client.startTLS());
    await this.bind(this.access.bind_dn, this.access.bind_password);
  }

  private tlsOptions() {
    const { host, port } = this.address;
    const { authorities } = this.access;
    const ca = authorities.length > 0 ? [...authorities] : undefined;
    return { host, port, ca, socket: this.sockets[0], servername: isIP(host) ? undefined : host };
  }

  private watch<Kind extends Socket>(socket: Kind): Kind {
    this.sockets.push(socket);
    socket.setNoDelay(true);
    socket.once("close", () => {
      const error = this.sockets.find(({ errored }) => errored)?.errored;
      this.close(error ? error.message || codeOf(error) : "the server closed the connection");
    });
    return socket;
  }

  /** ldapts would reopen a closed connection by itself, with neither StartTLS nor the bind, so it is never let. */
  private request<T>(operation: string, send: () => Promise<T>): Promise<T> {
    if (this.closedBy) return Promise.reject(this.closedBy);
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      const fail = (error: unknown) =>
        reject(error instanceof ResultCodeError ? new LdapRefusal(operation, error) : this.close(messageOf(error)));
      void send()
        .then(resolve, fail)
        .finally(() => this.waiting.delete(reject));
    });
  }
}
