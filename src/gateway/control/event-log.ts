/** One application's recent events, and whether anybody reads them. Readers ask, so none can hold up a call. */
import type { EventBody, LiveEvent, NumberedEvent } from "../../live/types.js";
import { randomId } from "../../sip/compose.js";
import { Failure } from "../../util/failure.js";
import type { Core } from "../model.js";

const KEPT_EVENTS = 5000;
const MOST_EVENTS_AT_ONCE = 500;
const MOST_WAITING_READERS = 256;

export class EventLog {
  /** Those of extensions. */
  readonly listeners: ((event: LiveEvent) => void)[] = [];
  /** An id from before a restart names no place in this log. */
  private readonly epoch = randomId(4);
  private readonly events: LiveEvent[] = [];
  private forgotten = 0;
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly core: Pick<Core, "clock" | "context">,
    private readonly snapshot: () => EventBody,
    private lastReadAt: number,
  ) {}

  /** For how long it has had no reader. */
  get unreadMilliseconds(): number {
    return this.waiting.size + this.listeners.length > 0 ? 0 : this.core.clock.monotonic() - this.lastReadAt;
  }

  publish(body: EventBody): void {
    const event = this.stamped(body);
    this.events.push(event);
    if (this.events.length >= 2 * KEPT_EVENTS) this.forgotten += this.events.splice(0, KEPT_EVENTS).length;
    for (const listener of this.listeners) listener(event);
    this.wakeReaders();
  }

  listen(listener: (event: LiveEvent) => void): void {
    this.listeners.push(listener);
    listener(this.stamped(this.snapshot()));
  }

  /** The events after the one with this id, or a snapshot if those are not all here. Waits a while if there are none. */
  async read(after: string, waitMilliseconds: number): Promise<NumberedEvent[]> {
    if (waitMilliseconds > 0 && this.indexAfter(after) === this.events.length) await this.wait(waitMilliseconds);
    this.lastReadAt = this.core.clock.monotonic();
    const first = this.indexAfter(after);
    if (first === undefined) return [{ id: this.idAt(this.events.length), event: this.stamped(this.snapshot()) }];
    return this.events
      .slice(first, first + MOST_EVENTS_AT_ONCE)
      .map((event, at) => ({ id: this.idAt(first + at + 1), event }));
  }

  wakeReaders(): void {
    for (const wake of this.waiting) wake();
  }

  private stamped(body: EventBody): LiveEvent {
    const { clock, context } = this.core;
    return { ...body, system: context.system, time: new Date(clock.now()).toISOString() };
  }

  private idAt(index: number): string {
    return `${this.epoch}-${this.forgotten + index}`;
  }

  private indexAfter(id: string): number | undefined {
    const [, epoch, number] = /^(\w+)-(\d+)$/.exec(id) ?? [];
    const index = Number(number) - this.forgotten;
    return epoch === this.epoch && index >= 0 && index <= this.events.length ? index : undefined;
  }

  private wait(milliseconds: number): Promise<void> {
    if (this.waiting.size >= MOST_WAITING_READERS)
      throw new Failure(429, `The application has ${MOST_WAITING_READERS} readers already`);
    return new Promise((resolve) => {
      const wake = () => {
        timer.cancel();
        this.waiting.delete(wake);
        this.lastReadAt = this.core.clock.monotonic();
        resolve();
      };
      const timer = this.core.clock.after(milliseconds, wake);
      this.waiting.add(wake);
    });
  }
}
