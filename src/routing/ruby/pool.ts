/** Threads for Ruby. Each open router has one to itself, and a few are kept warm for the next. */
import { Failure } from "../../util/failure.js";
import type { RoutingPlan, RubyProgram } from "../types.js";
import { RubyThread } from "./thread.js";

const MOST_IN_USE = 4;
const MOST_IDLE = 2;
const MOST_WAITING = 200;
const IDLE_MILLISECONDS = 60_000;
const WAIT_MILLISECONDS = 30_000;

const idle = new Map<RubyThread, NodeJS.Timeout>();
const waiting = new Set<() => void>();
let inUse = 0;

/** Resolves once the caller may have a thread. */
function reserveSlot(): Promise<void> {
  if (inUse < MOST_IN_USE) {
    inUse++;
    return Promise.resolve();
  }
  return new Promise((resolve, reject) => {
    const giveUp = () => {
      waiting.delete(start);
      reject(new Failure(503, "Too many Ruby scripts are running at once; try again"));
    };
    const timer = setTimeout(giveUp, waiting.size < MOST_WAITING ? WAIT_MILLISECONDS : 0);
    const start = () => {
      clearTimeout(timer);
      waiting.delete(start);
      resolve();
    };
    waiting.add(start);
  });
}

function take(thread: RubyThread): RubyThread {
  clearTimeout(idle.get(thread));
  idle.delete(thread);
  return thread;
}

export function release(thread: RubyThread): void {
  if (thread.isAlive && idle.size < MOST_IDLE)
    idle.set(thread, setTimeout(() => take(thread).kill("it was idle"), IDLE_MILLISECONDS).unref());
  else thread.kill("it was not needed");
  const [next] = waiting;
  if (next) next();
  else inUse--;
}

/** A thread that has just loaded the script. Rejects if the script does not load. */
export async function acquire(plan: RoutingPlan, ruby: RubyProgram): Promise<RubyThread> {
  await reserveSlot();
  const warm = [...idle.keys()].filter((thread) => thread.isAlive);
  const thread = take(warm.find((each) => each.plan?.deref() === plan) ?? warm[0] ?? new RubyThread());
  try {
    await thread.open(plan, ruby);
    return thread;
  } catch (error) {
    release(thread);
    throw error;
  }
}
