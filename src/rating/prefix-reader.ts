/** Turns a row's cells into the prefixes that calls are matched with, and watches for a deck in another dial plan. */
import { CsvError } from "../csv/records.js";
import { quote } from "../util/words.js";
import { readPrefixes } from "./prefix-cells.js";
import { wordsOf, type DeckHeader } from "./titles.js";

export class PrefixReader {
  /** What all prefixes so far begin with. */
  private common: string | undefined;
  private joined = 0;
  /** Of those, how many had their country code already. */
  private doubled = 0;

  /** `isJoinChosen` if `columns` names the country code. */
  constructor(
    private readonly header: DeckHeader,
    private readonly remap: ((prefix: string) => string) | undefined,
    private readonly isJoinChosen: boolean,
  ) {}

  /** Throws what is wrong with the cells. */
  read(cell: string, countryCell: string): string[] {
    const written = countryCell === "" ? readPrefixes(cell, true) : this.withCountryCode(cell, countryCell);
    if (written.length === 0) throw new Error("the row has a rate, but no prefix");
    const prefixes = this.remap ? written.map((prefix) => this.remapped(prefix)) : written;
    for (const prefix of prefixes) {
      this.common ??= prefix;
      while (!prefix.startsWith(this.common)) this.common = this.common.slice(0, -1);
    }
    return prefixes;
  }

  /** Gives warnings about the prefixes as a whole. */
  finish(): string[] {
    const { titles, places, row } = this.header;
    if (this.joined > 0 && this.doubled === this.joined && !this.isJoinChosen)
      throw new CsvError(row, this.doubt("every prefix begins with its country code"));
    const lead = /^(00|011)/.exec(this.common ?? "")?.[0];
    if (lead)
      return [`every prefix begins with ${lead}; if numbers are routed without it, set prefix_remap to /^${lead}//`];
    const title = titles[places.prefix ?? 0] ?? "";
    if (/^(npa|nxx)/.test(wordsOf(title)) && !this.remap && !this.common?.startsWith("1"))
      return [
        `the prefixes in ${quote(title)} lack the country code; if numbers are routed with it, set prefix_remap to /^/1/`,
      ];
    return [];
  }

  private withCountryCode(cell: string, countryCell: string): string[] {
    if (!this.header.joinsCountryCode) {
      const code = /^\+?(\d+)$/.exec(countryCell)?.[1] ?? "";
      const prefixes = readPrefixes(cell, true);
      if (prefixes.every((prefix) => prefix.startsWith(code) || prefix.replace(/^(00|011)/, "").startsWith(code)))
        return prefixes;
      throw new Error(this.doubt(`${quote(cell)} does not begin with its country code, ${code}`));
    }
    const [code, another] = readPrefixes(countryCell, true);
    if (code === undefined || another !== undefined) throw new Error(`${quote(countryCell)} is not one country code`);
    if (cell === "") return [code];
    const rests = readPrefixes(cell, false);
    this.joined++;
    if (rests.every((rest) => rest.startsWith(code))) this.doubled++;
    return rests.map((rest) => code + rest);
  }

  private doubt(sign: string): string {
    const { titles, places } = this.header;
    const prefix = quote(titles[places.prefix ?? 0] ?? "");
    const country = quote(titles[places.country_code ?? 0] ?? "");
    return `${sign}. Set columns.prefix to ${prefix} if that is the whole prefix, or columns.country_code to ${country} to join the two`;
  }

  private remapped(prefix: string): string {
    const result = this.remap?.(prefix) ?? prefix;
    const digits = /^\+?(\d+)$/.exec(result)?.[1];
    if (digits === undefined) throw new Error(`prefix_remap turns ${prefix} into ${quote(result)}, which is no prefix`);
    return digits;
  }
}
