/** Waits for the verdict on canaries. They run on the server, so nothing here decides anything. */
import { setTimeout as sleep } from "node:timers/promises";
import { ApiError, type CanaryStatus, type Client } from "../client/index.js";
import { messageOf } from "../util/failure.js";
import { describeSides } from "./show/canary.js";
import type { Terminal } from "./terminal.js";

const POLL_MILLISECONDS = 500;
const PROGRESS_MILLISECONDS = 10_000;
/** Long enough for a restart. */
const LONGEST_SILENCE_MILLISECONDS = 120_000;

export interface Started {
  readonly system: string;
  readonly revision: number;
}

async function statusOf(client: Client, { system, revision }: Started): Promise<CanaryStatus> {
  const giveUpAt = performance.now() + LONGEST_SILENCE_MILLISECONDS;
  for (; ; await sleep(POLL_MILLISECONDS)) {
    const status = await client.status(system).catch((error: unknown) => {
      const mayPass = !(error instanceof ApiError) || error.status >= 500;
      if (mayPass && performance.now() < giveUpAt) return undefined;
      throw new Error(`The canary on ${system} goes on, but cannot be followed: ${messageOf(error)}`);
    });
    if (status?.canary?.revision === revision) return status.canary;
    if (status) throw new Error(`Another activation has taken the place of revision ${revision} on ${system}`);
  }
}

/** Resolves to each system's final status. Progress goes to standard error. */
export async function awaitCanaries(
  terminal: Terminal,
  client: Client,
  started: readonly Started[],
): Promise<Map<string, CanaryStatus>> {
  const statuses = new Map<string, CanaryStatus>();
  for (let shownAt = -Infinity; ; await sleep(POLL_MILLISECONDS)) {
    const hadEnded = statuses.size > 0 && [...statuses.values()].every(({ state }) => state !== "running");
    for (const each of started) statuses.set(each.system, await statusOf(client, each));
    const running = [...statuses].filter(([, { state }]) => state === "running");
    // A later system's revert may have taken back one that was read as promoted, so several are read once more.
    if (running.length === 0 && (hadEnded || started.length === 1)) return statuses;
    if (performance.now() - shownAt < PROGRESS_MILLISECONDS) continue;
    shownAt = performance.now();
    const lines = running.map(([system, status]) => {
      const seconds = Math.max(0, Math.round((Date.parse(status.ends_at) - Date.now()) / 1000));
      return `Canary on ${system}, ${seconds} s left: ${describeSides(status)}`;
    });
    terminal.complain(lines);
  }
}
