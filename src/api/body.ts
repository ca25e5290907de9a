/** Reads request bodies, within the limits. */
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Attribute } from "../../schemas/kit.js";
import { isWorkbook } from "../csv/table.js";
import { FORMATS } from "../deploy/formats.js";
import { merge } from "../tree/merge.js";
import { placeWithin } from "../tree/misplaced.js";
import { checkShape, typed, type Report } from "../tree/shape.js";
import { Failure, Faults, messageOf, summarize } from "../util/failure.js";
import { MEBIBYTE } from "../util/heap.js";
import { isObject, type Json } from "../util/json.js";
import { LONGEST_DOCUMENT } from "../util/limits.js";
import { concatInSteps } from "../util/long-text.js";
import { inTurns } from "../util/steps.js";
import { readCsv, readDocument } from "./body-reader.js";
import { headerOf, type ApiRequest } from "./request.js";
import { uploads } from "./uploads.js";

/** YAML is read a hundred times slower than JSON, and takes a hundred times its size of memory. */
const LONGEST_YAML = 8 * MEBIBYTE;
const LOOSE_CHUNKS = 256;

const cutShort = () => new Failure(400, "The body was cut short");
const tooLarge = (limit: number, what = "A body") =>
  new Failure(413, `${what} may have at most ${limit < MEBIBYTE ? `${limit} bytes` : `${limit / MEBIBYTE} MiB`}`);

/** `admit` is told each length that is reached, and throws to refuse it. The rest is then dropped as it comes. */
function collect(
  stream: Readable,
  admit: (length: number) => void,
  explain: (error: Error) => Failure,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let joined = 0;
    let joinedLength = 0;
    let length = 0;
    const take = (chunk: Buffer) => {
      try {
        length += chunk.length;
        admit(length);
        chunks.push(chunk);
        // Each chunk is an object on the heap, and a client may send a byte to a chunk.
        if (chunks.length - joined < LOOSE_CHUNKS) return;
        if (length - joinedLength < MEBIBYTE) chunks.push(Buffer.concat(chunks.splice(joined)));
        joined = chunks.length;
        joinedLength = length;
      } catch (error) {
        stream.off("data", take);
        chunks.length = 0;
        reject(error instanceof Error ? error : new Error(messageOf(error)));
      }
    };
    stream.on("data", take);
    stream.on("end", () => resolve(inTurns(concatInSteps(chunks.splice(0)))));
    stream.on("error", (error) => reject(explain(error)));
  });
}

export async function readBytes(
  request: IncomingMessage,
  response: ServerResponse,
  limit = LONGEST_DOCUMENT,
): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > limit) throw tooLarge(limit);
  const encoding = request.headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (!/^(identity|(x-)?gzip)$/.test(encoding))
    throw new Failure(400, "The only Content-Encoding that is read is gzip");
  if (request.destroyed) throw cutShort();
  if (request.headers.expect) response.writeContinue();
  response.once("close", () => uploads.forgetAnswered());
  const admit = (length: number, held = 0) => {
    if (length > limit) throw tooLarge(limit);
    uploads.admit(response, held + length);
  };
  const bytes = await collect(request, admit, cutShort);
  if (encoding === "identity" && !(bytes[0] === 0x1f && bytes[1] === 0x8b)) return bytes;
  const gunzip = createGunzip({ chunkSize: 64 * 1024 }).end(bytes);
  return collect(
    gunzip,
    (length) => admit(length, bytes.length),
    (error) => new Failure(400, `The body is not valid gzip: ${error.message}`),
  ).finally(() => gunzip.destroy());
}

export const mediaTypeOf = (request: Pick<ApiRequest, "headers">): string =>
  headerOf(request, "content-type").split(";", 1).join("").trim().toLowerCase();

export interface Body {
  readonly value: Json;
  /** It came from YAML, where the schema decides what is text. */
  readonly untyped: boolean;
  /** It says nothing, as the file of a failed export does. */
  readonly isBlank?: boolean;
}

export const blankBody = (): Failure =>
  new Failure(400, "The body is empty. To replace everything with nothing, send {}");

type Sent = Pick<ApiRequest, "headers" | "query" | "bytes">;

/** Windows calls a .csv file application/vnd.ms-excel. A workbook is known by its content, whatever it is called. */
const isTable = (request: Sent, bytes: Buffer) =>
  /^text\/csv$|ms-excel|spreadsheetml/.test(mediaTypeOf(request)) || isWorkbook(bytes);

/** The body as the text of CSV, in pieces, if it is CSV or a workbook. */
export async function readTable(request: Sent): Promise<string[] | undefined> {
  const bytes = await request.bytes();
  return isTable(request, bytes) ? readCsv(bytes, request.query.text("sheet")) : undefined;
}

/** JSON, whatever the Content-Type says, unless that is a YAML type. An empty body is an empty object. */
export async function readBody(request: Sent): Promise<Body> {
  const bytes = await request.bytes();
  const type = mediaTypeOf(request);
  const isYaml = /[/+-]ya?ml$/.test(type);
  if (type === "text/csv" || isWorkbook(bytes))
    throw new Failure(400, "CSV is taken only by a PUT to routes, or as the content of a file. So is a workbook");
  if (request.query.text("sheet") !== undefined)
    throw new Failure(400, "The parameter sheet is for a workbook, and the body is not one");
  if (isYaml && bytes.length > LONGEST_YAML) throw tooLarge(LONGEST_YAML, "A YAML body");
  const charset = /charset="?([\w-]+)/i.exec(headerOf(request, "content-type").replace(/charset="?utf-?8/i, ""))?.[1];
  try {
    const value = await readDocument(bytes, { isYaml, charset });
    const isBlank = value === undefined || value === null;
    if (isBlank && request.query.flag("replace")) throw blankBody();
    return { value: value === undefined ? {} : value, isBlank, untyped: isYaml || request.query.flag("untyped") };
  } catch (error) {
    if (error instanceof Failure) throw error;
    const isCsv =
      !isYaml && /^\W{0,4}[\w -]+"?[,;\t]/.test(bytes.toString("latin1", 0, 100).replace(/^\s*[{[].*/s, ""));
    const hint = isCsv ? ". Send CSV with --data-binary and Content-Type: text/csv" : "";
    throw new Failure(400, `The body is not readable ${isYaml ? "YAML" : "JSON"}: ${messageOf(error)}${hint}`);
  }
}

/** Makes a function that checks the body of an action as an element would be checked, and fills in its defaults. */
export function inputOf<T>(schema: Attribute): (body: Body) => T {
  const read = typed<T>(schema);
  return ({ value, untyped }) => {
    if (!isObject(value)) throw new Failure(422, "The body must be an object");
    const faults = new Faults();
    const report: Report = (keys, message) => faults.add(`/${keys.join("/")}`, message);
    const values = merge(schema, undefined, value, {
      replace: false,
      untyped,
      error: report,
      unknown: report,
      placeOf: (keys) => placeWithin(schema, keys),
      warning: report,
      store: (text) => text,
    });
    checkShape(schema, values, FORMATS, report);
    if (faults.count > 0)
      throw new Failure(422, `The request is not valid: ${summarize(faults.list())}`, faults.list());
    return read(values);
  };
}
