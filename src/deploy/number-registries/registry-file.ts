/** The CSV files of number registries. */
import { checkNotRuined, CsvError, findHeader, readRows } from "../../csv/table.js";
import { stemOf } from "../../enum/stems.js";
import { digitsOf } from "../../routing/filters/naptr.js";
import { countLines } from "../../routing/prefix-files.js";
import { PrefixTableBuilder, type PrefixTable } from "../../routing/prefix-table.js";
import { END_OF_NUMBER } from "../../runtime/plan-look-ups.js";
import { splitHostPort } from "../../util/addresses.js";
import { complaintOf } from "../../util/failure.js";
import { quote } from "../../util/words.js";

const LAYOUT = { required: ["number"], optional: ["spid", "rn", "host"] };
/** The whole URI has to fit the 255 bytes of a NAPTR's regexp. */
const LONGEST_HOST = 128;

function digitsIn(cell: string, row: number, column: string): string {
  if (/^\d{1,32}$/.test(cell)) return cell;
  checkNotRuined(cell, row, column);
  const digits = digitsOf(cell);
  if (digits === undefined) throw new CsvError(row, `${quote(cell)} is not a telephone number`, column);
  return digits;
}

function suffixOf([spid = "", rn = "", host = ""]: readonly string[], row: number): string {
  if (!/^[a-z\d_-]{0,32}$/i.test(spid))
    throw new CsvError(row, `${quote(spid)} is not up to 32 letters and digits`, "spid");
  if (host !== "" && (host.length > LONGEST_HOST || complaintOf(() => splitHostPort(host)) || /^[^[].*:.*:/.test(host)))
    throw new CsvError(row, `${quote(host)} is not a host, host:port or [IPv6]:port`, "host");
  return `${rn && `;rn=+${digitsIn(rn, row, "rn")}`}${spid && `;spid=${spid}`};npdi${host && `@${host}`}`;
}

/** A number that ends in * is a block, and so is every number if `hasBlocksOnly`. */
export function readRegistryFile(text: string, hasBlocksOnly: boolean): PrefixTable {
  const lines = countLines(text);
  const builder = new PrefixTableBuilder(lines, text.length + lines);
  if (text.trim() === "") return builder.finish();
  const header = findHeader(text, LAYOUT);
  const places = [...LAYOUT.required, ...LAYOUT.optional].map((column) => header.columns.indexOf(column));
  const stems = new Float64Array(new SharedArrayBuffer(8 * lines));
  let count = 0;
  readRows(text, header, (cells, row) => {
    const [number = "", ...data] = places.map((place) => cells[place] ?? "");
    const isBlock = hasBlocksOnly || number.endsWith("*");
    const digits = digitsIn(number.replace(/\*$/, ""), row, "number");
    stems[count++] = stemOf(digits);
    const key = digits + (isBlock ? "" : END_OF_NUMBER);
    const suffix = suffixOf(data, row);
    const earlier = builder.add(key, "", suffix, row);
    if (earlier && earlier.value !== suffix)
      throw new CsvError(row, `${quote(number)} has other data in row ${earlier.row}`, "number");
  });
  return { ...builder.finish(), stems: stems.subarray(0, count).sort() };
}
