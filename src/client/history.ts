import type {
  CallFilter,
  CallImport,
  CallRecord,
  CallRecordPage,
  CallSummary,
  Grouping,
} from "../../schemas/call-record.js";
import { parseOwn } from "../util/json.js";
import type { HttpReply } from "./http.js";
import { queryOf } from "./query.js";

interface Requester {
  get<T>(path: string): Promise<T>;
  request(method: string, path: string, options: { body: Buffer; headers: Record<string, string> }): Promise<HttpReply>;
}

/** The history of calls, as `client.callRecords`. */
export class CallRecords {
  constructor(private readonly client: Requester) {}

  /** One page, newest first. */
  search(filter: CallFilter & { limit?: number; cursor?: string } = {}): Promise<CallRecordPage> {
    return this.client.get(`/call_records${queryOf(filter)}`);
  }

  /** Every call that matches, page by page. Throws if the history lacks recent calls. */
  async *all(filter: CallFilter = {}): AsyncGenerator<CallRecord> {
    let page = await this.search({ ...filter, limit: 1000 });
    if (!page.complete) throw new Error("The history lacks recent calls. See the alarms, or try again soon");
    // "today" must not become another day between two pages.
    const fixed = { ...filter, period: undefined, start: page.start ?? undefined, end: page.end ?? undefined };
    yield* page.records;
    while (page.next !== null) {
      page = await this.search({ ...fixed, limit: 1000, cursor: page.next });
      yield* page.records;
    }
  }

  summary(by: Grouping, filter: CallFilter = {}): Promise<CallSummary> {
    return this.client.get(`/call_records/summary${queryOf({ by, ...filter })}`);
  }

  /** Takes the text of a record file in a standard layout, of up to 16 MiB, and the `cdr` settings of its times. */
  async import(
    records: string | Buffer,
    times: { time_format?: string; time_zone?: string } = {},
  ): Promise<CallImport> {
    const options = { query: times, body: Buffer.from(records), headers: { "Content-Type": "text/plain" } };
    return parseOwn((await this.client.request("POST", "/call_records/import", options)).body.toString());
  }
}
