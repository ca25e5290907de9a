/** A throwaway gateway on loopback, with simulated peers that call through it. It takes no address and no path. */
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Client } from "../client/index.js";
import { readSource } from "../documents/source.js";
import { createServer, type Server } from "../server/server.js";
import { randomId } from "../sip/compose.js";
import { every, systemClock } from "../util/clock.js";
import type { Log } from "../util/log.js";
import { bindFreePort, LOOPBACK, onFreePort } from "./ports.js";
import { writeSources } from "./sources.js";
import * as traffic from "./traffic.js";
import { UserAgent, type UserAgentSettings } from "./user-agent.js";

export interface Demo {
  /** Holds the sources and the gateway's data, until `close`. */
  readonly directory: string;
  readonly url: string;
  /** That of root. */
  readonly password: string;
  close(): Promise<void>;
}

/** What undoes each step of the start, in the order of the steps. */
type Undoing = (() => unknown)[];

/** Goes on past a step that fails, since a socket left open would keep the process alive. */
async function undo(undoing: Undoing): Promise<void> {
  try {
    await undoing.pop()?.();
  } finally {
    if (undoing.length > 0) await undo(undoing);
  }
}

const remove = (directory: string) => rmSync(directory, { recursive: true, force: true, maxRetries: 3 });

function makeDirectory(undoing: Undoing): string {
  const directory = mkdtempSync(resolve(tmpdir(), "trunkline-demo-"));
  const removeIt = () => remove(directory);
  // Also after a crash.
  process.once("exit", removeIt);
  undoing.push(() => process.off("exit", removeIt), removeIt);
  return directory;
}

async function openPeers(undoing: Undoing): Promise<Map<string, UserAgent>> {
  // The peers' SDP names a port of our own, in case the user has the gateway play a tone.
  const audio = await bindFreePort();
  undoing.push(() => once(audio.close(), "close"));
  const peers = new Map<string, UserAgent>();
  const open = async (name: string, settings: Omit<UserAgentSettings, "audioPort">) => {
    const peer = await UserAgent.open(systemClock, { ...settings, audioPort: audio.address().port });
    undoing.push(() => peer.close());
    peers.set(name, peer);
  };
  for (const { name } of traffic.CUSTOMERS)
    await open(name, { formats: traffic.CUSTOMER_FORMATS, outcome: () => traffic.CUSTOMER_OUTCOME });
  for (const carrier of traffic.CARRIERS)
    await open(carrier.name, { formats: carrier.formats, outcome: () => traffic.nextOutcome(carrier, Math.random) });
  return peers;
}

/** Starts a gateway, and applies gateway/ to it. A failure leaves neither a server nor its data. */
async function startGateway(directory: string, sipPort: number, password: string, log: Log): Promise<Server> {
  const data = join(directory, "data");
  const addresses = { host: LOOPBACK, port: 0, sipHost: LOOPBACK, sipPort };
  let server: Server | undefined;
  try {
    server = await createServer({ ...addresses, data, rootPassword: password, log });
    const { name, body, untyped } = readSource(join(directory, "gateway"), { environment: {} });
    await new Client({ url: server.url, user: "root", password }).apply(name, body, { untyped });
    return server;
  } catch (error) {
    await server?.close();
    remove(data);
    throw error;
  }
}

function placeCall(peers: ReadonlyMap<string, UserAgent>, sipPort: number): void {
  const customer = traffic.anyOf(traffic.CUSTOMERS, Math.random);
  if (customer) peers.get(customer.name)?.dial(sipPort, traffic.nextCall(customer, Math.random));
}

export async function startDemo(log: Log): Promise<Demo> {
  const undoing: Undoing = [];
  const close = () => undo(undoing);
  try {
    const directory = makeDirectory(undoing);
    const peers = await openPeers(undoing);
    writeSources(directory, new Map(Array.from(peers, ([name, { port }]) => [name, port])));
    const password = randomId(6);
    const { server, sipPort } = await onFreePort(async (sipPort) => ({
      server: await startGateway(directory, sipPort, password, log),
      sipPort,
    }));
    undoing.push(() => server.close());
    const dialling = every(systemClock, 1000 / traffic.CALLS_PER_SECOND, () => placeCall(peers, sipPort));
    undoing.push(() => dialling.cancel());
    return { directory, url: server.url, password, close };
  } catch (error) {
    await close();
    throw error;
  }
}
