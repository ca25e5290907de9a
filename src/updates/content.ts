/** From a download to the text that is stored. It refuses what a server sends in a file's place. */
import { isUtf8 } from "node:buffer";
import type { AutomaticUpdate } from "../../schemas/automatic-update.js";
import { isWorkbook } from "../csv/table.js";
import { uploadedCsv } from "../csv/upload.js";
import { decodeText } from "../util/encoding.js";
import { Failure, messageOf } from "../util/failure.js";
import { badGateway, type Download } from "./download.js";

export const endsLine = (text: string): boolean => /[\r\n]$/.test(text);

async function decode({ bytes, contentType }: Download, { kind, sheet }: AutomaticUpdate): Promise<string> {
  if (isWorkbook(bytes) && kind === "source") throw new Error("a source is one YAML or JSON file, and no archive");
  if (isWorkbook(bytes)) return uploadedCsv(bytes, sheet || undefined);
  // Servers call any text UTF-8 or Latin-1 without looking at it, so only another name tells anything.
  const charset = /charset="?(?!utf-?8|iso-8859-1\b|us-ascii)([\w-]+)/i.exec(contentType)?.[1];
  if (kind === "source" || (charset !== undefined && !isUtf8(bytes))) return decodeText(bytes, charset);
  return uploadedCsv(bytes);
}

export async function contentOf(file: Download, update: AutomaticUpdate): Promise<Buffer> {
  const text = await decode(file, update).catch((error: unknown) => {
    throw new Failure(422, `The file cannot be read: ${messageOf(error)}`);
  });
  if (text.trim() === "") throw badGateway("The file is empty");
  if (/^\s*<(!|\?xml|[a-z][a-z\d]*[\s>/])/i.test(text))
    throw badGateway("The server sent a web page, such as a login or an error page, in place of the file");
  if (update.sheet !== "" && !isWorkbook(file.bytes))
    throw new Failure(422, "sheet is for a workbook, and the file is not one");
  if (!file.isWhole && !endsLine(text) && !/^\s*\{/.test(text))
    throw badGateway("The file may be cut short: the server gave no length, and the last line has no end");
  return Buffer.from(text);
}
