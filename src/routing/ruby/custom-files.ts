/** Custom files as CSV of any columns. */
import { readRecords } from "../../csv/records.js";
import {
  checkNotRuined,
  CsvError,
  DELIMITERS,
  MOST_ROWS_ABOVE_HEADER,
  readRows,
  type Header,
} from "../../csv/table.js";

/** The first row with several cells, under the delimiter that gives most; or else the file's only column. */
function guessHeader(text: string): Header {
  let best: Header = { columns: [], delimiter: ",", row: 0 };
  let most = 0;
  for (const delimiter of DELIMITERS) {
    try {
      readRecords(text, delimiter, (columns, row) => {
        const filled = columns.filter((cell) => cell !== "").length;
        const isBetter = most < 2 || row === best.row ? filled > most : filled > 1 && row < best.row;
        if (isBetter) {
          best = { columns, delimiter, row };
          most = filled;
        }
        return filled < 2 && row <= MOST_ROWS_ABOVE_HEADER;
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
  }
  return best;
}

/** The titles, and then each row. */
export function readCustomFile(text: string): (readonly string[])[] {
  const header = guessHeader(text);
  const rows = [header.columns];
  readRows(text, header, (cells, row) => {
    // Nothing says which columns hold telephone numbers, so only what no person would write is refused.
    cells.forEach((cell, at) => /E\+\d+$/.test(cell) && checkNotRuined(cell, row, header.columns[at] ?? ""));
    rows.push(cells);
  });
  return rows;
}
