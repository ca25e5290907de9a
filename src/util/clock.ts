export interface Timer {
  cancel(): void;
}

/** Time, behind an interface so that tests can move it by hand. */
export interface Clock {
  /** Milliseconds since 1970. It can be set forward or back, so it is for timestamps and for what outlasts a restart. */
  now(): number;
  /** Milliseconds on a clock that nobody can set, for every span. A reading means nothing to another process. */
  monotonic(): number;
  after(milliseconds: number, task: () => void): Timer;
  /** Runs `task` once the input that is ready now has been read. */
  soon(task: () => void): void;
}

/** What a program may give to `createServer`. */
export type GivenClock = Omit<Clock, "monotonic"> & Partial<Pick<Clock, "monotonic">>;

// Node.js fires a longer timeout at once.
const LONGEST_DELAY = 2 ** 31 - 1;

class SystemTimer implements Timer {
  constructor(private readonly timeout: NodeJS.Timeout) {}

  cancel(): void {
    clearTimeout(this.timeout);
  }
}

/** Unlike performance.now(), this is promised to be the same in every thread. hrtime.bigint() is slower. */
function monotonic(): number {
  const time = process.hrtime();
  return time[0] * 1000 + Math.floor(time[1] / 1e6);
}

/** Its timers keep no process alive: sockets and threads do that. */
export const systemClock: Clock = {
  now: Date.now,
  monotonic,
  after: (milliseconds, task) => new SystemTimer(setTimeout(task, Math.min(milliseconds, LONGEST_DELAY)).unref()),
  soon: (task) => void setImmediate(task),
};

export function every(clock: Clock, milliseconds: number, task: () => void): Timer {
  const tick = () => {
    timer = clock.after(milliseconds, tick);
    task();
  };
  let timer = clock.after(milliseconds, tick);
  return { cancel: () => timer.cancel() };
}

/** A clock without monotonic time measures spans on the only time that it has. */
export function withMonotonic(clock: GivenClock): Clock {
  return {
    now: () => clock.now(),
    monotonic: () => clock.monotonic?.() ?? clock.now(),
    after: (milliseconds, task) => clock.after(milliseconds, task),
    soon: (task) => clock.soon(task),
  };
}

/** Milliseconds since 1970, as they will be if nobody sets the clock from here on. */
export function steadyTime(clock: Clock): () => number {
  const offset = clock.now() - clock.monotonic();
  return () => clock.monotonic() + offset;
}

/** Counts down to a deadline that is stored as wall time. Setting the clock does not move one that it has seen. */
export class Countdown {
  private deadline = NaN;
  private due = 0;

  constructor(private readonly clock: Clock) {}

  /** Negative once `deadline` has passed. */
  left(deadline: number): number {
    const time = this.clock.monotonic();
    if (deadline !== this.deadline) {
      this.deadline = deadline;
      this.due = time + deadline - this.clock.now();
    }
    return this.due - time;
  }
}
