/** What a deck says outside its rows of rates: in the lines above the header, and in the titles themselves. */
import type { RateDeckSettings } from "../../schemas/rate-deck.js";
import { CsvError } from "../csv/records.js";
import { complaintOf } from "../util/failure.js";
import { quote } from "../util/words.js";
import type { AmountReader } from "./amounts.js";
import type { DeckHeader } from "./titles.js";

interface Preamble {
  /** For rows that give none. */
  readonly increment: string;
  readonly warnings: string[];
}

const CURRENCY =
  /\b(?:currency|währung|devise|moneda)\b[\s:=]*(?:is |in )?(\S+)|\b(?:rates|prices)\b.{0,30}?\bin (\S+)/i;
const INCREMENT = /\b(?:billing|increments?)[\s:=]+(\d+ ?[/+] ?\d+)\s*$/i;
const OTHER_ZONE = /\b(?:(?:GMT|UTC) ?[+-] ?0?[1-9]\d*|[ECMP][SD]T|CES?T|EES?T|BST)\b/;

/** Tells `amounts` the currency, and throws if two are named. */
export function readPreamble(
  { preamble, titles, places, row: headerRow }: DeckHeader,
  amounts: AmountReader,
  settings: Pick<RateDeckSettings, "currency" | "time_zone">,
): Preamble {
  const noteCurrency = (text: string, row: number) => {
    const complaint = complaintOf(() => amounts.noteCurrencyIn(text, `in row ${row}`));
    if (complaint) throw new CsvError(row, complaint);
  };
  if (settings.currency !== "") amounts.noteCurrency(settings.currency, "in the attribute currency");

  const warnings: string[] = [];
  let increment = "";
  for (const [index, line] of preamble.entries()) {
    const [, named, mentioned] = CURRENCY.exec(line) ?? [];
    noteCurrency(named ?? mentioned ?? "", index + 1);
    increment = INCREMENT.exec(line)?.[1] ?? increment;
    if (places.effective === undefined && /\b(effective|valid from)\b.*\d/i.test(line))
      warnings.push(`row ${index + 1} says ${quote(line)}, but with no column of dates the rates apply once activated`);
  }
  for (const place of [places.rate, places.connection_fee]) noteCurrency(titles[place ?? Infinity] ?? "", headerRow);

  const zone = OTHER_ZONE.exec([...preamble, ...titles].join("\n"))?.[0];
  if (zone && places.effective !== undefined && settings.time_zone === "UTC")
    warnings.push(`it mentions ${zone}, but its dates are read as UTC; set time_zone`);
  return { increment, warnings };
}
