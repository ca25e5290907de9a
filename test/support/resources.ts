import { randomInt } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const deferred = [];

/** Runs `cleanUp` after the test, last one first. */
export function defer(cleanUp) {
  deferred.push(cleanUp);
}

export async function runDeferred() {
  const errors = [];
  while (deferred.length > 0) {
    try {
      await deferred.pop()();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

export function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), "trunkline-"));
  defer(() => rmSync(directory, { recursive: true, force: true, maxRetries: 5 }));
  return directory;
}

async function isFree(port) {
  const [tcp, udp] = [createServer().listen(port, "127.0.0.1"), createSocket("udp4").bind(port, "127.0.0.1")];
  const results = await Promise.allSettled([once(tcp, "listening"), once(udp, "listening")]);
  await Promise.all([
    new Promise((resolve) => tcp.close(resolve)),
    new Promise((resolve) => udp.close(() => resolve(null))),
  ]);
  return results.every((result) => result.status === "fulfilled");
}

const given = new Set();

/**
 * Free for UDP and TCP, like the three after it, which some peers also take. It is below the ports that the system
 * hands out by itself, and each Jest worker has ports of its own.
 */
export async function freePort() {
  for (;;) {
    const port = 10_000 + 8 * randomInt(1240) + 4 * (Number(process.env.JEST_WORKER_ID ?? 0) % 2);
    if (given.has(port)) continue;
    given.add(port);
    if ((await Promise.all([0, 1, 2, 3].map((offset) => isFree(port + offset)))).every(Boolean)) return port;
  }
}

/** It only bounds a failure, and outlasts the 32 seconds for which a SIP transaction may wait. */
export const LONGEST_WAIT = 90_000;

/** Retries `check` until it no longer throws. */
export async function eventually(check, milliseconds = LONGEST_WAIT) {
  for (const deadline = Date.now() + milliseconds; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** For property tests. */
export const SEED = 20_260_101;
