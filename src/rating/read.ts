/** Reads a rate deck as a carrier sends it. Where two readings are possible, it throws and names both. */
import type { RateDeckSettings } from "../../schemas/rate-deck.js";
import { CsvError, readRecordsInSteps } from "../csv/records.js";
import { messageOf } from "../util/failure.js";
import { BoundedMap, obtain } from "../util/maps.js";
import { atOnce, type Steps } from "../util/steps.js";
import { counted, occurrences, quote } from "../util/words.js";
import { AmountReader, isAmount, unitOf, type Unit } from "./amounts.js";
import { RateTableBuilder } from "./builder.js";
import { DateReader, orderShownBy, type DateOrder } from "./dates.js";
import { LONGEST_PREFIX, type Conditions, type RateTable } from "./deck.js";
import { DECIMALS, type Amount } from "./money.js";
import { readPreamble } from "./preamble.js";
import { PrefixReader } from "./prefix-reader.js";
import { readCallingPrefixes } from "./prefix-cells.js";
import { readIncrement } from "./increments.js";
import { statusIn, StatusReader } from "./statuses.js";
import { findDeckHeader, unreadColumns, type DeckHeader } from "./titles.js";

export interface DeckOptions extends Pick<RateDeckSettings, "columns" | "currency" | "date_order" | "time_zone"> {
  /** The compiled prefix_remap, if there is one. */
  readonly remap?: (prefix: string) => string;
}

export interface ReadDeck {
  readonly table: RateTable;
  readonly warnings: readonly string[];
}

type Column = keyof DeckHeader["places"];

const NOTHING: Amount = { billionths: 0, decimals: 0 };
const LONGEST_NAME = 200;

/** The order of day and month that the deck's own dates prove, if any does. */
function* dateOrderOf(text: string, { delimiter, row: headerRow, places }: DeckHeader): Steps<DateOrder> {
  let order: DateOrder = "auto";
  yield* readRecordsInSteps(text, delimiter, (cells, row) => {
    for (const place of [places.effective, places.expires])
      if (place !== undefined && row > headerRow && order === "auto") order = orderShownBy(cells[place] ?? "");
    return order === "auto";
  });
  return order;
}

class DeckReader {
  private readonly builder: RateTableBuilder;
  private readonly amounts: AmountReader;
  private readonly prefixes: PrefixReader;
  private readonly statuses: StatusReader;
  private readonly places: ReadonlyMap<string, number | undefined>;
  private readonly warnings: string[];
  private readonly defaultIncrement: string;
  private readonly rateUnit: Unit;
  private readonly feeUnit: Unit;
  /** What cells have been read as. Most columns repeat a few values. */
  private readonly knownRates = new BoundedMap<string, Amount>(50_000);
  private readonly knownFees = new BoundedMap<string, Amount>(1000);
  private readonly knownConditions = new Map<string, number>();
  private lastConditions = { parts: new Array<string | number>(), number: 0 };
  private readonly knownOrigins = new Map<string, number>([["", 0]]);
  private readonly dates: DateReader;
  /** With the order that the deck's own dates prove. */
  private provedDates: DateReader | undefined;
  private cells: readonly string[] = [];
  private row = 0;
  /** The column that was read last, and so the one to blame. */
  private column: Column = "prefix";
  /** Rows of text since the last rate, and those known to lie between rates. */
  private notes = { first: 0, count: 0 };
  private readonly skipped = { first: 0, count: 0 };

  constructor(
    private readonly text: string,
    private readonly header: DeckHeader,
    private readonly options: DeckOptions,
  ) {
    this.builder = new RateTableBuilder(occurrences(text, "\n") + 1);
    this.amounts = new AmountReader(header.delimiter);
    this.prefixes = new PrefixReader(header, options.remap, options.columns.country_code !== "");
    this.dates = new DateReader(options.date_order, options.time_zone);
    this.statuses = new StatusReader(header);
    this.places = new Map(Object.entries(header.places));
    const preamble = readPreamble(header, this.amounts, options);
    this.warnings = preamble.warnings;
    this.defaultIncrement = preamble.increment;
    this.rateUnit = unitOf(this.title("rate"));
    this.feeUnit = { ...unitOf(this.title("connection_fee")), factor: 1n };
  }

  *read(): Steps<ReadDeck> {
    const { header, builder, amounts, skipped, warnings } = this;
    let rowsRead = header.row;
    const visit = (cells: readonly string[], row: number) => {
      if (row <= rowsRead) return true;
      this.cells = cells;
      this.row = row;
      if (!this.provedDates && (this.needsDateOrder("effective") || this.needsDateOrder("expires"))) return false;
      rowsRead = row;
      try {
        this.readRow();
        return true;
      } catch (error) {
        // Only a cell's own complaint lacks its place.
        if (!(error instanceof Error) || error.constructor !== Error) throw error;
        throw new CsvError(row, messageOf(error), this.title(this.column));
      }
    };
    yield* readRecordsInSteps(this.text, header.delimiter, visit);
    if (this.row > rowsRead) {
      // Finding the order may take a pass over the file, which few decks need.
      this.provedDates = new DateReader(yield* dateOrderOf(this.text, header), this.options.time_zone);
      yield* readRecordsInSteps(this.text, header.delimiter, visit);
    }
    if (builder.size === 0) throw new CsvError(header.row, "no rate follows the header");
    warnings.push(...this.prefixes.finish());
    if (skipped.count > 0)
      warnings.push(
        `row ${skipped.first} has no prefix and no rate, and is skipped (${counted(skipped.count, "row")} in all)`,
      );
    if (amounts.rounded !== undefined)
      warnings.push(`amounts such as ${quote(amounts.rounded)} are rounded to ${DECIMALS} decimals`);
    return { table: yield* builder.finish(amounts.currency), warnings };
  }

  private title(column: Column): string {
    return this.header.titles[this.header.places[column] ?? Infinity] ?? "";
  }

  private cell(column: Column): string {
    const place = this.places.get(column);
    if (place === undefined) return "";
    this.column = column;
    return this.cells[place]?.trim() ?? "";
  }

  private readRow(): void {
    const { builder, row } = this;
    if (this.isText()) return this.noteText();
    this.countSkipped();
    this.checkWidth();
    if (builder.size === 0) this.warnings.push(...unreadColumns(this.header, this.cells));
    const currency = this.cell("currency");
    if (currency !== "" && currency !== this.amounts.currency) this.amounts.noteCurrency(currency, `in row ${row}`);

    const status = this.status();
    const isPriced = status === "offered" || (status === "deleted" && isAmount(this.cell("rate")));
    const rate = isPriced ? this.amount("rate", this.knownRates, this.rateUnit) : NOTHING;
    const feeCell = this.cell("connection_fee");
    const hasFee = feeCell !== "" && !/^(-|none|n\/a)$/i.test(feeCell);
    const fee = hasFee ? this.amount("connection_fee", this.knownFees, this.feeUnit) : NOTHING;
    const terms = {
      row,
      perMinute: rate.billionths,
      fee: fee.billionths,
      destination: this.destination(),
      conditions: this.conditions(status, rate.decimals, this.effective()),
      origins: this.origins(),
    };
    // A prefix that is yet to be deleted has its rate until then.
    const isOfferedMeanwhile = status === "deleted" && rate.billionths > 0 && this.effective() !== "";
    const meanwhile = isOfferedMeanwhile && { ...terms, conditions: this.conditions("offered", rate.decimals, "") };

    const countryCode = this.cell("country_code");
    for (const prefix of this.prefixes.read(this.cell("prefix"), countryCode)) {
      if (prefix.length > LONGEST_PREFIX) throw new Error(`${quote(prefix)} has more than ${LONGEST_PREFIX} digits`);
      builder.add(prefix, terms);
      if (meanwhile) builder.add(prefix, meanwhile);
    }
  }

  /** A blank row, a heading or a footer. */
  private isText(): boolean {
    if (/^\d/.test(this.cell("prefix")) && /^\d/.test(this.cell("rate"))) return false;
    if (/^(totals?|count|rows|number of|end of)\b/i.test(this.cells[0] ?? "") && this.cells.filter(Boolean).length < 3)
      return !isAmount(this.cell("prefix")) || !isAmount(this.cell("rate"));
    const prefix = this.cell("prefix") || this.cell("country_code");
    return !/^['=("+]*\d[^a-z]*$/i.test(prefix) && !isAmount(this.cell("rate"));
  }

  private noteText(): void {
    if (this.cells.every((cell) => cell === "")) return;
    this.notes.first ||= this.row;
    this.notes.count++;
  }

  private countSkipped(): void {
    if (this.notes.count === 0) return;
    this.skipped.first ||= this.notes.first;
    this.skipped.count += this.notes.count;
    this.notes = { first: 0, count: 0 };
  }

  /** A comma that is not quoted moves every cell after it. */
  private checkWidth(): void {
    const { cells, header, row } = this;
    const { titles, places, delimiter } = header;
    const hint = () => `quote each cell that holds a ${quote(delimiter)}`;
    for (let place = titles.length; place < cells.length; place++)
      if (cells[place] !== "")
        throw new CsvError(
          row,
          `${quote(cells[place] ?? "")} is in column ${place + 1}, which has no title; ${hint()}`,
        );
    const next = (places.rate ?? 0) + 1;
    if (delimiter !== "," || this.cell("rate") !== "0" || !/^\d{2,}$/.test(cells[next] ?? "")) return;
    const isFigure = /^(prefix|area_code|country_code|calling_prefix|increment|minimum|effective|expires)$/.test(
      header.meanings[next] ?? "",
    );
    if (cells.length > titles.length || !isFigure)
      throw new Error(`the rate could be 0, or 0,${cells[next]}; ${hint()}`);
  }

  private status(): Conditions["status"] {
    const rate = this.cell("rate");
    if (rate.charCodeAt(0) > 0x39 && statusIn(rate) !== "offered") return statusIn(rate);
    return this.statuses.of(this.cells);
  }

  private amount(column: Column, known: Map<string, Amount>, unit: Unit): Amount {
    const cell = this.cell(column);
    let amount = known.get(cell);
    if (!amount) {
      amount = this.amounts.read(cell, unit, this.row);
      known.set(cell, amount);
    }
    return amount;
  }

  private destination(): string {
    const country = this.cell("country");
    const name = this.cell("destination");
    const whole = name.includes(country) ? name : `${country} ${name}`.trim();
    return whole.slice(0, LONGEST_NAME).replace(/[\x00-\x1f]+/g, " ");
  }

  private effective(): string {
    const time = this.cell("time");
    const date = this.cell("effective");
    return time === "" ? date : `${date} ${time}`.trim();
  }

  private conditions(status: Conditions["status"], decimals: number, effective: string): number {
    const expires = this.cell("expires");
    const first = this.cell("minimum");
    const increment = this.cell("increment") || this.defaultIncrement;
    const parts = [status, decimals, effective, expires, first, increment];
    const { lastConditions: last } = this;
    // Most rows are as the one before, and comparing is cheaper than making a key.
    if (parts.every((part, at) => part === last.parts[at])) return last.number;
    const number = obtain(this.knownConditions, parts.join("\n"), () =>
      this.builder.conditionsFor(
        { status, decimals, ...this.billing(increment, first), ...this.period(effective, expires) },
        this.row,
      ),
    );
    this.lastConditions = { parts, number };
    return number;
  }

  private billing(increment: string, first: string): Pick<Conditions, "minimum" | "increment"> {
    this.column = this.places.has("increment") ? "increment" : "minimum";
    return readIncrement(increment, first);
  }

  private period(effective: string, expires: string): Pick<Conditions, "effective" | "expires"> {
    const starts = this.date("effective", (dates) => dates.start(effective));
    const ends = this.date("expires", (dates) => dates.end(expires));
    if (ends <= starts) throw new Error(`the rate ends on ${quote(expires)}, before it starts on ${quote(effective)}`);
    return { effective: starts, expires: ends };
  }

  private needsDateOrder(column: Column): boolean {
    return this.options.date_order === "auto" && /^\d\d?[/.-]\d/.test(this.cell(column));
  }

  private date(column: Column, read: (dates: DateReader) => number): number {
    const proved = this.needsDateOrder(column) ? this.provedDates : undefined;
    this.column = column;
    return read(proved ?? this.dates);
  }

  private origins(): number {
    const cell = this.cell("calling_prefix");
    let number = this.knownOrigins.get(cell);
    if (number === undefined) {
      number = this.builder.originsFor(readCallingPrefixes(cell), this.row);
      this.knownOrigins.set(cell, number);
    }
    return number;
  }
}

export const readDeck = (text: string, options: DeckOptions): ReadDeck => atOnce(readDeckInSteps(text, options));

export function* readDeckInSteps(text: string, options: DeckOptions): Steps<ReadDeck> {
  if (!/\S/.test(text)) throw new Error("it is empty");
  return yield* new DeckReader(text, findDeckHeader(text, options.columns), options).read();
}
