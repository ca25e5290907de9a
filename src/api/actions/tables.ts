/** Lets a client that edits a file as text, such as the portal, take it from a workbook. */
import { uploadedCsv } from "../../csv/upload.js";
import { replyWith, TEXT, type Action } from "./action.js";

export const tableActions: Action[] = [
  {
    method: "POST",
    path: "/read_table",
    summary: "Return the .xlsx workbook or CSV file in the body as CSV text, and store nothing",
    needs: { file_db: "Read/Write" },
    staysLocal: true,
    query: { sheet: "The sheet to read, if the workbook has data in several." },
    reply: replyWith({ content: TEXT }),
    run: async ({ bytes, query }) => ({ body: { content: await uploadedCsv(await bytes(), query.text("sheet")) } }),
  },
];
