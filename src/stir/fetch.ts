/** Fetches the file at a URL that a stranger chose. */
import { Resolver } from "node:dns/promises";
import { get as getHttp, type IncomingMessage } from "node:http";
import { get as getHttps } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import type { Range } from "../util/addresses.js";
import { mayFetchFrom } from "./public-addresses.js";

const LONGEST_FILE = 32_768;

export type Resolve = (host: string, signal: AbortSignal) => Promise<readonly string[]>;

export interface FetchRules {
  /** Private addresses that may be reached all the same. */
  readonly allowed: readonly Range[];
  readonly resolve: Resolve;
}

/** Not the system's resolver: a few slow names would take up the threads that files and NAPs need. */
export function resolverOf(servers: readonly string[]): Resolve {
  return async (host, signal) => {
    // RFC 6761 §6.3.
    if (host === "localhost") return ["127.0.0.1"];
    const resolver = new Resolver({ timeout: 500, tries: 4 });
    if (servers.length > 0) resolver.setServers(servers);
    signal.addEventListener("abort", () => resolver.cancel());
    return resolver.resolve4(host).catch(() => (signal.aborted ? [] : resolver.resolve6(host).catch(() => [])));
  };
}

async function addressesOf({ hostname }: URL, { allowed, resolve }: FetchRules, signal: AbortSignal) {
  const host = hostname.replace(/^\[(.*)\]$/, "$1");
  const found = isIP(host) === 0 ? await resolve(host, signal) : [host];
  if (found.length === 0) throw new Error("its host has no address");
  const addresses = found.filter((address) => mayFetchFrom(address, allowed));
  if (addresses.length === 0) throw new Error(`${found[0]} is private, and not in allowed_private_addresses`);
  return addresses.map((address) => ({ address, family: isIP(address) }));
}

async function bodyOf(response: IncomingMessage): Promise<Buffer> {
  // That goes for a redirection too, which could lead anywhere.
  if (response.statusCode !== 200) throw new Error(`the server answered ${response.statusCode}`);
  const body: AsyncIterable<Buffer> = response;
  const chunks = [];
  let length = 0;
  for await (const chunk of body) {
    length += chunk.length;
    if (length > LONGEST_FILE) throw new Error("it is longer than 32 KiB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function fetchFile(url: URL, rules: FetchRules, signal: AbortSignal): Promise<Buffer> {
  if (url.protocol !== "https:" && url.protocol !== "http:") throw new Error("its URL is not https or http");
  if (url.username !== "" || url.password !== "") throw new Error("its URL has credentials");
  const addresses = await addressesOf(url, rules, signal);
  signal.throwIfAborted();

  // The socket gets the addresses that were judged. A second look-up could give others.
  const lookup: LookupFunction = (_host, { all }, done) =>
    process.nextTick(() => done(null, all ? addresses : (addresses[0]?.address ?? ""), addresses[0]?.family));
  const get = url.protocol === "https:" ? getHttps : getHttp;
  const request = get(url, { lookup, signal, agent: false, headers: { "User-Agent": "Trunkline" } });
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on("response", resolve).on("error", reject);
      request.on("close", () => reject(new Error("the server gave no answer")));
    });
    return await bodyOf(response);
  } finally {
    request.destroy();
  }
}
