/** A Clock that moves only when told to. */
export class FakeClock {
  time = Date.UTC(2026, 0, 5, 12);
  /** The wall time at which the monotonic time was 0. */
  origin = this.time;
  timers = new Set();
  tasks = [];

  now() {
    return this.time;
  }

  monotonic() {
    return this.time - this.origin;
  }

  /** Sets the wall time forward or back, as NTP or an operator does. No time passes. */
  step(milliseconds) {
    this.time += milliseconds;
    this.origin += milliseconds;
    for (const timer of this.timers) timer.at += milliseconds;
  }

  after(milliseconds, task) {
    const timer = { at: this.time + milliseconds, task };
    this.timers.add(timer);
    return { cancel: () => this.timers.delete(timer) };
  }

  soon(task) {
    this.tasks.push(task);
  }

  flush() {
    while (this.tasks.length > 0) this.tasks.shift()();
  }

  advance(milliseconds) {
    const end = this.time + milliseconds;
    for (this.flush(); ; this.flush()) {
      let next;
      for (const timer of this.timers) if (timer.at <= end && !(next?.at <= timer.at)) next = timer;
      if (!next) break;
      this.timers.delete(next);
      this.time = Math.max(this.time, next.at);
      next.task();
    }
    this.time = end;
  }
}
