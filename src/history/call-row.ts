/** The table of calls: what searches and summaries go by, beside the line that has all the rest. */
import { parseCallLine } from "./call-line.js";
import { billionthsOf, costOf, currencyOf, destinationOf, hasLost, partiesOf, type HistoryLeg } from "./call-record.js";

export const CALLS = "trunkline_calls_v1";
/** How far each segment of a spool has been loaded. */
export const POSITIONS = "trunkline_call_positions_v1";

/** Both databases have these types. */
export const COLUMNS = {
  session_id: "uuid",
  system: "text",
  started_at: "bigint",
  nap: "text",
  outgoing_nap: "text",
  passed_naps: "text",
  route: "text",
  destination: "text",
  called: "text",
  calling: "text",
  cause: "integer",
  answered: "integer",
  seconds: "bigint",
  billed_seconds: "bigint",
  pdd_ms: "bigint",
  mos: "real",
  cost: "bigint",
  price: "bigint",
  currency: "text",
  line: "text",
};

export const COLUMN_DEFINITIONS = Object.entries(COLUMNS)
  .map((column) => column.join(" "))
  .join(", ");

export type CallRow = Record<keyof typeof COLUMNS, string | number | undefined> & {
  readonly session_id: string;
  readonly started_at: number;
};

/** Parts the values of a column that has several. No value holds one. */
export const SEPARATOR = "\n";
const LARGEST_BIGINT = 2n ** 63n - 1n;

/** PostgreSQL refuses a NUL, and both refuse half a surrogate pair. One such call must not hold up all after it. */
const storable = (text: string) => text.replace(/[\0-\x1f\p{Surrogate}]/gu, "\uFFFD");

/** A number is found however either side has set it out (RFC 3966 §5.1.1). */
export function withoutSeparators(number: string): string {
  return /^[\d\s().+-]+$/.test(number) ? number.replace(/[\s().-]/g, "") : number;
}

/** The numbers of all legs, less those that are part of another, so that a search scans one short column. */
function searchText(legs: readonly HistoryLeg[], key: "called" | "calling"): string {
  let kept: string[] = [];
  for (const leg of legs) {
    if (kept.includes(leg[key])) continue;
    const number = storable(withoutSeparators(leg[key]));
    if (!kept.some((other) => other.includes(number)))
      kept = [...kept.filter((other) => !number.includes(other)), number];
  }
  return kept.join(SEPARATOR);
}

function passedNaps(attempts: readonly HistoryLeg[], chosen: HistoryLeg | undefined): string | undefined {
  if (attempts.length < 2) return undefined;
  const passed = attempts.filter((leg) => leg.nap !== chosen?.nap && !hasLost(leg));
  const naps = new Set(passed.map(({ nap }) => storable(nap)));
  return naps.size > 0 ? [...naps].join(SEPARATOR) : undefined;
}

/** Billionths, as text, since JSON's numbers are not exact. */
const amountOf = (billionths: bigint | undefined) =>
  billionths === undefined || billionths > LARGEST_BIGINT ? undefined : String(billionths);

/** Throws if the line is damaged. */
export function rowOf(text: string, system: string): { row: CallRow; isRestored: boolean } {
  const line = parseCallLine(text);
  const [, session, , isRestored] = line;
  const parties = partiesOf(line);
  const { first, attempts, chosen } = parties;
  const legs = [first, ...attempts];
  const row = {
    session_id: session,
    system,
    started_at: Math.floor(first.startedAt),
    nap: first.isIncoming ? storable(first.nap) : "",
    outgoing_nap: storable(chosen?.nap ?? ""),
    passed_naps: passedNaps(attempts, chosen),
    route: storable(chosen?.route || first.route),
    destination: storable(destinationOf(parties)),
    called: searchText(legs, "called"),
    calling: searchText(legs, "calling"),
    cause: first.cause,
    answered: first.answeredAt === 0 ? 0 : 1,
    seconds: first.seconds,
    billed_seconds: first.billedSeconds ?? undefined,
    pdd_ms: first.pddMilliseconds === null ? undefined : Math.round(first.pddMilliseconds),
    mos: first.quality ? (first.quality[1] ?? undefined) : undefined,
    cost: amountOf(costOf(parties)),
    price: amountOf(first.price === null ? undefined : billionthsOf(first.price)),
    currency: storable(currencyOf(parties)),
    line: text,
  };
  return { row, isRestored: isRestored === 1 };
}
