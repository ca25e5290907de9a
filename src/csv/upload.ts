/** A table as it is sent: CSV in any encoding, or a workbook. */
import { Failure } from "../util/failure.js";
import { decodeCsv, isWorkbook } from "./table.js";

/** The text of the CSV. `sheet` chooses among a workbook's. Throws a Failure. */
export async function uploadedCsv(bytes: Buffer, sheet?: string): Promise<string> {
  if (isWorkbook(bytes)) return (await import("./workbook/workbook.js")).workbookToCsv(bytes, sheet);
  if (sheet !== undefined) throw new Failure(400, "The parameter sheet is for a workbook, and the body is not one");
  return decodeCsv(bytes);
}
