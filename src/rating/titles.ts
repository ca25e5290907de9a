/** Finds a deck's header, and what each of its columns means. */
import type { RateDeckSettings } from "../../schemas/rate-deck.js";
import { CsvError, readRecords } from "../csv/records.js";
import { DELIMITERS } from "../csv/table.js";
import { didYouMean, quote } from "../util/words.js";

type Named = Readonly<Record<string, string>> & RateDeckSettings["columns"];
type Meaning = keyof RateDeckSettings["columns"] | "area_code" | "country" | "currency" | "time" | "comment" | "other";

const MOST_ROWS_ABOVE_HEADER = 100;
const LONGEST_TITLE = 100;

/** Titles are matched in lower case, with one space between words. The first wording that fits counts. */
const WORDINGS: readonly (readonly [Meaning, RegExp])[] = [
  ["other", /\b(rate ?cent(er|re)|lata|ocn|mcc|mnc|iso|id|plan)\b/],
  ["comment", /\b(comments?|remarks?|notes?)\b/],
  ["time", /^(effective|eff|start) time\b/],
  ["expires", /\b(expir\w*|end date|(valid|effective|date) (to|until|till|through)|gultig bis)\b|^(end|until)$/],
  ["effective", /\b(effective|eff|valid from|gultig ab|date|datum)\b|^start\b/],
  ["status", /\b(status|change|changes|indicator|blocked|action)\b/],
  ["connection_fee", /\b(connect\w*|conn|set ?up|flag ?fall|per call|call (fee|charge)|surcharge|verbindung\w*)\b/],
  [
    "minimum",
    /^(minimum|min|initial|init|first)( (bill\w*|call))?( (dur\w*|time|sec\w*|incr\w*|interval|period|block|pulse))?( s| sec\w*)?$|^interval 1$/,
  ],
  ["increment", /\b(increments?|incr?|interval|pulse|rounding|takt\w*|subsequent)\b|^billing( terms?)?$/],
  [
    "calling_prefix",
    /\b(orig\w*|calling|caller|source|from|ani|cli|a number)\b.*\b(prefix\w*|codes?|numbers?)\b|^(origins?|origination|calling|ani|a number)$/,
  ],
  ["currency", /^((rate|price|cost) )?(currency|curr?|ccy|wahrung|devise|moneda)( code)?$/],
  ["country_code", /^(country (dial(l?ing)? )?(codes?|prefix)|cc|landesvorwahl)$/],
  ["area_code", /^(city|area)( area)? codes?( s)?$/],
  [
    "prefix",
    /\b(prefix\w*|codes?|dialcodes?|npa ?nxx\w*|vorwahl\w*|prefijos?|prefisso|indicatifs?)\b|^(digits|npa|e ?164|numbering|numbers?|breakout)$/,
  ],
  ["other", /\b(type|diff\w*|delta|variation)\b/],
  [
    "rate",
    /\b(rates?|prices?|costs?|tarif\w*|charge|\w*preis|prix|precio|prezzo|per min\w*|ppm|peak|offpeak|weekend|inter(state)?|intra(state)?|indeterminate|ij)\b|^(usd|eur|gbp)( min\w*)?$|^[$€£] ?(min\w*)?$/,
  ],
  ["destination", /\b(destinations?|dest|description|name|zone|ziel|destino|network|operator)\b/],
  ["country", /^(country|land|pays|pais|paese)$/],
];

/** These mean something else in many a deck, where "calling code" is the dialled prefix. */
const EXCEPTIONS = new Map<string, Meaning>([
  ["calling code", "prefix"],
  ["country name", "country"],
]);

export const wordsOf = (title: string): string =>
  title
    .slice(0, LONGEST_TITLE)
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d$€£¢]+/gu, " ")
    .trim();

function meaningOf(title: string): Meaning {
  const words = wordsOf(title);
  if (words === "") return "other";
  return EXCEPTIONS.get(words) ?? WORDINGS.find(([, wording]) => wording.test(words))?.[0] ?? "other";
}

export interface DeckHeader {
  readonly delimiter: string;
  readonly row: number;
  /** Without the empty ones at the end. */
  readonly titles: readonly string[];
  /** The text of the rows above it. */
  readonly preamble: readonly string[];
  /** The position of each column that the deck has. */
  readonly places: Readonly<Partial<Record<Meaning, number>>>;
  /** What each column means. */
  readonly meanings: readonly Meaning[];
  /** Whether the country code goes before each prefix. If not, each prefix must have it already. */
  readonly joinsCountryCode: boolean;
}

interface Candidate extends Omit<DeckHeader, "places" | "joinsCountryCode"> {
  readonly score: number;
}

const NAMEABLE = [
  "prefix",
  "country_code",
  "rate",
  "destination",
  "effective",
  "expires",
  "increment",
  "minimum",
  "connection_fee",
  "calling_prefix",
  "status",
] as const;

const isPrefix = (meaning: Meaning) => meaning === "prefix" || meaning === "area_code" || meaning === "country_code";

/** A column that `columns` names has that meaning, and no other column has it. */
function meaningsOf(titles: readonly string[], named: Named): Meaning[] {
  const given = NAMEABLE.filter((meaning) => named[meaning] !== "");
  const isSame = (title: string, wanted: string) =>
    titles.includes(wanted) ? title === wanted : title !== "" && wordsOf(title) === wordsOf(wanted);
  return titles.map((title) => {
    const chosen = given.find((meaning) => isSame(title, named[meaning]));
    if (chosen) return chosen;
    const guess = meaningOf(title);
    const isTaken = given.some((meaning) => meaning === guess || (meaning === "prefix" && isPrefix(guess)));
    return isTaken ? "other" : guess;
  });
}

/** The row with the most titles that mean something, of those above the first rate. */
function bestRow(text: string, delimiter: string, named: Named): Candidate | undefined {
  const above: string[] = [];
  let best: Candidate | undefined;
  try {
    readRecords(text, delimiter, (cells, row) => {
      if (best && /^\+?\d+$/.test(cells[best.meanings.findIndex(isPrefix)] ?? "") && best.score >= 100) return false;
      const titles = cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
      const meanings = meaningsOf(titles, named);
      const isWhole = meanings.some(isPrefix) && meanings.includes("rate");
      const known = meanings.filter((meaning) => meaning !== "other").length;
      const score = (isWhole ? 100 : 0) + known + Math.min(titles.length, 9) / 10;
      if (titles.length > 0 && score > (best?.score ?? 0))
        best = { delimiter, row, titles, meanings, score, preamble: [...above] };
      above.push(titles.join(" ").slice(0, 1000).trim());
      return row <= MOST_ROWS_ABOVE_HEADER;
    });
  } catch (error) {
    // Quotes that make no sense under one delimiter rule out only that delimiter.
    if (!(error instanceof CsvError)) throw error;
  }
  return best;
}

const listed = (titles: readonly string[]) => titles.slice(0, 20).map(quote).join(", ");

function placesOf({ titles, meanings, row }: Candidate, named: Named): DeckHeader["places"] {
  for (const meaning of NAMEABLE) {
    const title = named[meaning];
    if (title === "" || meanings.includes(meaning)) continue;
    const hint = didYouMean(title, titles) || `; its titles are ${listed(titles)}`;
    throw new CsvError(row, `columns.${meaning} is ${quote(title)}, but the header has no such column left${hint}`);
  }
  const places: Partial<Record<Meaning, number>> = {};
  for (const [place, meaning] of meanings.entries()) {
    if (meaning === "other" || places[meaning] !== undefined) continue;
    places[meaning] = place;
    const rivals = titles.filter((_title, at) => meanings[at] === meaning);
    // A name changes no charge, so the first will do. Every status is read.
    const mayRepeat = meaning === "destination" || meaning === "status" || !NAMEABLE.some((each) => each === meaning);
    if (rivals.length === 1 || mayRepeat) continue;
    throw new CsvError(
      row,
      `the columns ${listed(rivals)} could each be the ${meaning}; name one in columns.${meaning}`,
    );
  }
  return places;
}

export function findDeckHeader(text: string, named: Named): DeckHeader {
  const candidates = DELIMITERS.flatMap((delimiter) => bestRow(text, delimiter, named) ?? []);
  const [best] = candidates.sort((a, b) => b.score - a.score);
  if (!best) throw new CsvError(1, "there is no header, which needs a column of prefixes and one of rates");
  const { titles, row } = best;
  const { area_code: area, ...places } = placesOf(best, named);
  if (area !== undefined && places.prefix !== undefined) {
    const rivals = listed([titles[places.prefix] ?? "", titles[area] ?? ""]);
    throw new CsvError(row, `the columns ${rivals} could each be the prefix; name one in columns.prefix`);
  }
  const joinsCountryCode = area !== undefined || named.country_code !== "";
  places.prefix ??= area;
  if (places.prefix === undefined) {
    places.prefix = places.country_code;
    places.country_code = undefined;
  }
  const nxx = titles.find((title) => wordsOf(title) === "nxx");
  if (nxx !== undefined && named.prefix === "" && wordsOf(titles[places.prefix ?? 0] ?? "") === "npa") {
    places.country_code = places.prefix;
    places.prefix = titles.indexOf(nxx);
    return { ...best, places, joinsCountryCode: true };
  }
  for (const meaning of ["prefix", "rate"] as const)
    if (places[meaning] === undefined)
      throw new CsvError(
        row,
        `none of the titles ${listed(titles)} means the ${meaning}; name one in columns.${meaning}`,
      );
  return { ...best, places, joinsCountryCode };
}

const LOOKS = [
  ["effective", "dates", /^(\d{4}-\d\d-\d\d|\d\d?[/. -](\d\d?|\p{L}{3,9})[/. -](\d\d){1,2})\b/u],
  ["increment", "increments", /^(1|6|30|60) ?[/+] ?(1|6|30|60)$/],
] as const;

/** Warns of columns with unknown titles whose cells, in one row of rates, look as if they bear on the charge. */
export function unreadColumns({ titles, meanings, places }: DeckHeader, cells: readonly string[]): string[] {
  return LOOKS.flatMap(([meaning, what, look]) => {
    const title = titles.find((_title, place) => meanings[place] === "other" && look.test(cells[place] ?? ""));
    if (title === undefined || places[meaning] !== undefined) return [];
    return `the column ${quote(title)} is not read, but seems to hold ${what}; if so, name it in columns.${meaning}`;
  });
}
