import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { CallControl } from "../live/call-control.js";
import type { Command, LiveEvent, NumberedEvent } from "../live/types.js";
import { parseOwn, textOf, type JsonObject } from "../util/json.js";
import { ApiError, ConnectionError } from "./http.js";
import { queryOf } from "./query.js";

export interface LiveRequester {
  json<T>(method: string, path: string, options: { body?: JsonObject }): Promise<T>;
  stream(path: string, headers: Record<string, string>, signal: AbortSignal | undefined): Promise<IncomingMessage>;
}

export interface EventOptions {
  /** Goes on after the event with this id, rather than from a snapshot. */
  readonly lastEventId?: string;
  /** Ends the events. */
  readonly signal?: AbortSignal;
}

const RETRY_MILLISECONDS = 1000;

/** Such as a gateway that restarts, or a proxy in front of one. */
const isPassing = (error: unknown) =>
  error instanceof ConnectionError || (error instanceof ApiError && [429, 502, 503, 504].includes(error.status));

function send<Reply>(requester: LiveRequester, { method, kind, id, verb, input }: Command, system?: string) {
  const path = [kind, id, verb].flatMap((step) => (step === undefined ? [] : `/${encodeURIComponent(step)}`)).join("");
  // These would name the collection, or leave it.
  if (id !== undefined && /^\.{0,2}$/.test(id)) return Promise.reject(new Error(`"${id}" is not an id`));
  const filter = Object.fromEntries(
    Object.entries(input ?? {}).map(([key, value]) => [key, textOf(value) || undefined]),
  );
  if (method === "GET") return requester.json<Reply>(method, path + queryOf({ ...filter, system }), {});
  return requester.json<Reply>(method, path + queryOf({ system }), { body: input });
}

/** Reads the two fields that the gateway sends. An event that is cut short is left out, and comes again. */
async function* eventsIn(response: IncomingMessage): AsyncGenerator<NumberedEvent> {
  let rest = "";
  try {
    for await (const chunk of response.setEncoding("utf8")) {
      const blocks = (rest + String(chunk)).split("\n\n");
      rest = blocks.pop() ?? "";
      for (const block of blocks) {
        const [, id, data] = /^id: ([^\n]*)\ndata: ([^\n]*)$/.exec(block) ?? [];
        if (id !== undefined && data !== undefined) yield { id, event: parseOwn<LiveEvent>(data) };
      }
    }
  } catch (error) {
    throw new ConnectionError("The stream of events broke", { cause: error });
  }
}

/** Legs, mixers and their events, as `client.liveCalls`. */
export class LiveCalls extends CallControl {
  constructor(
    private readonly requester: LiveRequester,
    private readonly system?: string,
  ) {
    super((command) => send(requester, command, system));
  }

  /** The same verbs, for one system of a cluster. Only legs and mixers of one system can be joined. */
  on(system: string): LiveCalls {
    return new LiveCalls(this.requester, system);
  }

  /**
   * An application's events, beginning with a snapshot of each system. It throws if the first connection fails, or a
   * later one is refused for good. Otherwise it connects again, and goes on where it was.
   */
  async *events(
    application?: string,
    { lastEventId, signal }: EventOptions = {},
  ): AsyncGenerator<LiveEvent & { readonly id: string }> {
    const path = `/events${queryOf({ application, system: this.system })}`;
    let last = lastEventId;
    let hasConnected = false;
    while (!signal?.aborted) {
      try {
        const response = await this.requester.stream(path, last === undefined ? {} : { "Last-Event-ID": last }, signal);
        hasConnected = true;
        for await (const { id, event } of eventsIn(response)) {
          last = id;
          yield { ...event, id };
        }
      } catch (error) {
        if (!signal?.aborted && !(hasConnected && isPassing(error))) throw error;
      }
      await sleep(RETRY_MILLISECONDS, undefined, { signal }).catch(() => undefined);
    }
  }
}
