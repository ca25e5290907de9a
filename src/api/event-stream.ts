/** An application's events as server-sent events. The stream asks each system for them, so no runtime waits for a reader. */
import { Readable } from "node:stream";
import { every, type Timer } from "../util/clock.js";
import { complaintOf, Failure } from "../util/failure.js";
import { MEBIBYTE } from "../util/heap.js";
import { listOf, objectOf, textOf, type JsonObject } from "../util/json.js";
import { obtain } from "../util/maps.js";
import { askSystem, bodyOf, operate, otherSystems } from "./live-systems.js";
import { headerOf, Query, type ApiRequest, type Services } from "./request.js";

/** A reader that has gone is still taken to be there for up to this long. */
const POLL_MILLISECONDS = 2000;
const CHECK_MILLISECONDS = 1000;
const CHECKS_PER_HEARTBEAT = 10;
const MOST_UNREAD_BYTES = 2 * MEBIBYTE;
/** Each keeps a request waiting at every other node. */
const MOST_STREAMS = 32;

const streams = new WeakMap<Services, Set<EventStream>>();

export class EventStream extends Readable {
  /** By system, the id of the last event sent. Together they are the id of the stream's own events. */
  private readonly places: URLSearchParams;
  private readonly followed = new Set<string>();
  private readonly siblings: Set<EventStream>;
  private first: readonly JsonObject[] = [];
  private checker: Timer | undefined;
  private checks = 0;
  private hasEnded = false;

  private constructor(
    private readonly request: ApiRequest,
    private readonly services: Services,
    private readonly application: string,
  ) {
    super({ encoding: "utf8" });
    this.places = new URLSearchParams(headerOf(request, "last-event-id"));
    this.siblings = obtain(streams, services, () => new Set());
  }

  /** What would keep it from ever having an event is thrown here, while the reply can still have a status. */
  static async open(request: ApiRequest, services: Services, application: string): Promise<EventStream> {
    const stream = new EventStream(request, services, application);
    stream.first = await stream.poll(stream.mainSystem, 0);
    if (stream.siblings.size >= MOST_STREAMS)
      throw new Failure(429, `${services.system} is sending ${MOST_STREAMS} streams of events already`);
    return stream;
  }

  private get mainSystem(): string {
    return this.request.query.text("system") ?? this.services.system;
  }

  /** It starts with the first read, which a HEAD request never makes. */
  override _read(): void {
    if (this.checker) return;
    this.checker = every(this.services.clock, CHECK_MILLISECONDS, () => this.check());
    this.siblings.add(this);
    this.send(`retry: ${CHECK_MILLISECONDS}\n\n`);
    this.sendEvents(this.mainSystem, this.first);
    this.first = [];
    this.followAll();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.stop();
    done(error);
  }

  private check(): void {
    const { host, store } = this.services;
    const isBarred = complaintOf(() => this.request.actor.recheck?.(store.state.root)) !== undefined;
    if (isBarred || (host.isStopping && host.problem !== undefined)) return this.finish();
    if (++this.checks % CHECKS_PER_HEARTBEAT === 0) this.send(":\n\n");
    this.followAll();
  }

  private followAll(): void {
    for (const system of [this.mainSystem, ...otherSystems(this.request, this.services)])
      if (!this.followed.has(system)) void this.follow(system);
  }

  /** A system that fails is asked again at the next check. If it has restarted, it then gives a snapshot. */
  private async follow(system: string): Promise<void> {
    this.followed.add(system);
    try {
      while (!this.hasEnded) this.sendEvents(system, await this.poll(system, POLL_MILLISECONDS));
    } catch {
      if (system === this.services.system && this.services.host.isStopping) this.finish();
    }
    this.followed.delete(system);
  }

  private async poll(system: string, wait: number): Promise<JsonObject[]> {
    const { request, services, application } = this;
    const after = this.places.get(system) ?? "";
    const remote = () => {
      const query = new Query(new URLSearchParams({ application, after, wait: String(wait) }).toString());
      const bytes = () => Promise.resolve(Buffer.alloc(0));
      return askSystem({ ...request, path: ["events", "next"], query, bytes }, services, system).then(bodyOf);
    };
    const reply =
      system === services.system ? operate(services, "control_events", { application, after, wait }) : remote();
    return listOf((await reply).events).map(objectOf);
  }

  /** The events have no name, so that a browser's EventSource gives them all to onmessage. */
  private sendEvents(system: string, events: readonly JsonObject[]): void {
    let text = "";
    for (const { id, event } of events) {
      this.places.set(system, textOf(id));
      text += `id: ${this.places.toString()}\ndata: ${JSON.stringify(event)}\n\n`;
    }
    if (text !== "") this.send(text);
  }

  private send(text: string): void {
    if (this.hasEnded) return;
    if (this.readableLength <= MOST_UNREAD_BYTES) return void this.push(text);
    const { application, request } = this;
    this.services.log("warn", "A reader of events is too slow, and is cut off", {
      application,
      user: request.actor.name,
    });
    this.destroy(new Error("The reader is too slow"));
  }

  private finish(): void {
    if (!this.hasEnded) this.push(null);
    this.stop();
  }

  private stop(): void {
    this.hasEnded = true;
    this.checker?.cancel();
    this.siblings.delete(this);
  }
}
