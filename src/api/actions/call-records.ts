/** The history of calls. */
import { GROUPINGS, type CallFilter, type CallRecordPage, type CallSummary } from "../../../schemas/call-record.js";
import { RECORDS_HEADER, recordsCsv, summaryCsv } from "../../history/csv.js";
import { readFilter } from "../../history/filter.js";
import type { History } from "../../history/history.js";
import { readCursor, type Search } from "../../history/search.js";
import { Failure } from "../../util/failure.js";
import { TimeZone } from "../../util/time-zone.js";
import { counted, didYouMean } from "../../util/words.js";
import { done, type Query, type Reply, type Services } from "../request.js";
import type { Action } from "./action.js";
import { IMPORT, PAGE, SUMMARY } from "./call-record-schemas.js";

const LONGEST_PAGE = 1000;
const EXPORT_PAGE = 2000;
const LONGEST_IMPORT = 16 * 2 ** 20;

const FILTERS: Record<keyof CallFilter, string> = {
  start: 'Only calls that began at this time or later, such as 2026-01-31T22:00:00Z, yesterday or "2 hours ago".',
  end: "Only calls that began before this time. Without an offset, a time is in the gateway's time_zone.",
  period: 'In place of start and end: such as today, yesterday, 2026-01-31, 2026-01, "last week" or "24 hours".',
  nap: "Only calls from this NAP.",
  outgoing_nap: "Only calls that this NAP answered, or failed as the last to be tried.",
  tried_nap: "Only calls with any attempt to this NAP.",
  route: "Only calls that took this route in the end.",
  destination: "Only calls to this destination of a rate deck.",
  called: "Only calls whose called number, on any leg, contains this.",
  calling: "Only calls whose calling number, on any leg, contains this.",
  cause: "Only calls that ended with this cause, by name or number.",
  answered: "yes for answered calls only, no for failed ones.",
  session_id: "Only this call. Spaces in the id do not count.",
  currency: "Only calls that were rated in this currency.",
  system: "Only calls that this system carried.",
};
const FORMAT = "json or csv. The reply is then text/csv.";

function scopeOf(query: Query, { deployer, clock }: Services) {
  const zone = TimeZone.named(deployer.active.plan.routing.settings.time_zone);
  const now = clock.now();
  const texts = Object.fromEntries(Object.keys(FILTERS).map((name) => [name, query.text(name)]));
  const filter = readFilter({ ...texts, answered: texts.answered ? query.flag("answered") : undefined }, now, zone);
  const shown = (time: number | undefined) => (time === undefined ? null : new Date(time).toISOString());
  return { filter, now, scope: { start: shown(filter.start), end: shown(filter.end), time_zone: zone.name } };
}

function wantsCsv(query: Query): boolean {
  const format = query.text("format") ?? "json";
  if (format !== "json" && format !== "csv") throw new Failure(400, "The parameter format must be json or csv");
  return format === "csv";
}

const csvHeaders = (name: string) => ({
  "Content-Type": "text/csv; charset=utf-8",
  "Content-Disposition": `attachment; filename="${name}.csv"`,
});

/** A file cannot say that it lacks calls, and someone may bill by it. */
function demandComplete({ complete }: { complete: boolean }): void {
  if (!complete) throw new Failure(503, "The history lacks recent calls, so there is no export now. See /alarms");
}

/** A call that waits in the gateway's journal is in the record files already, and would come a second time. */
async function demandSpooled(host: Services["host"]): Promise<void> {
  const { conditions = [] } = (await host.status([])) ?? {};
  const failing = conditions.find(({ type, subject }) => type === "history_failing" && subject === "spool");
  if (failing) throw new Failure(503, `Nothing can be imported until this is over: ${failing.message}`);
}

async function exportCsv(history: History, search: Omit<Search, "limit">, most: number): Promise<Reply> {
  let left = most;
  const pageAt = (cursor: Search["cursor"]) =>
    history.search({ ...search, cursor, limit: Math.min(left, EXPORT_PAGE) });
  // Before any header is sent, so that the usual faults get their status.
  let page = await pageAt(search.cursor);
  demandComplete(page);
  async function* parts() {
    yield RECORDS_HEADER;
    for (;;) {
      yield recordsCsv(page.records);
      left -= page.records.length;
      if (page.next === null || left === 0) return;
      page = await pageAt(readCursor(page.next));
    }
  }
  return { headers: csvHeaders("calls"), stream: parts() };
}

export const callRecordActions: Action[] = [
  {
    method: "GET",
    path: "/call_records",
    summary: "Search the history of calls, newest first",
    needs: { report: "Read" },
    staysLocal: true,
    query: {
      ...FILTERS,
      limit: `Calls on a page: 100, or up to ${LONGEST_PAGE}. CSV has all that match, unless this is given.`,
      cursor: "The `next` of the page before.",
      format: FORMAT,
    },
    reply: PAGE,
    async run({ query }, services) {
      const { filter, now, scope } = scopeOf(query, services);
      const text = query.text("cursor");
      const search = { filter, now, cursor: text ? readCursor(text) : undefined };
      if (wantsCsv(query)) return exportCsv(services.history, search, query.count("limit", Infinity, 1));
      const found = await services.history.search({ ...search, limit: query.count("limit", 100, 1, LONGEST_PAGE) });
      return { body: { ...found, ...scope } satisfies CallRecordPage };
    },
  },
  {
    method: "GET",
    path: "/call_records/summary",
    summary: "Calls, seconds, ASR, ACD, post-dial delay, cost and margin, in groups",
    needs: { report: "Read" },
    staysLocal: true,
    query: { by: `What each row is: ${GROUPINGS.join(", ")}. It is nap unless given.`, ...FILTERS, format: FORMAT },
    reply: SUMMARY,
    async run({ query }, services) {
      const { filter, scope } = scopeOf(query, services);
      const isCsv = wantsCsv(query);
      const given = query.text("by") ?? "nap";
      const by = GROUPINGS.find((grouping) => grouping === given);
      if (!by)
        throw new Failure(
          400,
          `The parameter by must be one of ${GROUPINGS.join(", ")}${didYouMean(given, GROUPINGS)}`,
        );
      const found = await services.history.summarize({ filter, by, timeZone: scope.time_zone });
      const summary: CallSummary = { by, ...found, ...scope };
      if (!isCsv) return { body: summary };
      demandComplete(summary);
      return { body: Buffer.from(summaryCsv(summary)), headers: csvHeaders(`calls-by-${by}`) };
    },
  },
  {
    method: "POST",
    path: "/call_records/import",
    summary: "Add the calls of a record file, which is the body, to the history",
    needs: { report: "Read/Write" },
    staysLocal: true,
    query: {
      time_format: "The cdr.time_format that the file was written with, if any.",
      time_zone: "The cdr.time_zone that the file was written with, if its times have no offset.",
    },
    reply: IMPORT,
    async run({ bytes, actor, query }, { history, host, log }) {
      const content = await bytes();
      if (content.length > LONGEST_IMPORT)
        throw new Failure(413, "A body may have at most 16 MiB here. trunkline import-calls takes files of any size");
      await demandSpooled(host);
      const counts = await history.import(content, {
        format: query.text("time_format"),
        zone: query.text("time_zone"),
      });
      const message = `${counted(counts.imported, "call")} added to the history`;
      log("info", message, { user: actor.name });
      return done(message, [], counts);
    },
  },
];
