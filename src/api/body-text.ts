/** Reads a body at once. A thread of its own does so for one that would take long. */
import { isOneLine, LOST_LINE_ENDS } from "../csv/table.js";
import { readJsonDocument } from "../documents/json.js";
import { decodeText } from "../util/encoding.js";
import { Failure } from "../util/failure.js";
import type { Json } from "../util/json.js";

export interface DocumentType {
  readonly isYaml: boolean;
  /** Of a text that is not Unicode. */
  readonly charset: string | undefined;
}

/** Undefined if there is only white space. YAML that expands to more than `mostCharacters` throws TooExpansive. */
export async function readDocumentBytes(
  bytes: Buffer,
  { isYaml, charset }: DocumentType,
  mostCharacters = Infinity,
): Promise<Json | undefined> {
  const text = decodeText(bytes, charset);
  if (text.trim() === "") return undefined;
  if (!isYaml) return readJsonDocument(text);
  const { expandedLength, parseYaml, yamlValue } = await import("../documents/yaml.js");
  const document = parseYaml(text);
  if (expandedLength(document) > mostCharacters) throw new TooExpansive();
  const value = yamlValue(document);
  // What is left of a file that starts with a comment.
  if (value === null && isOneLine(text) && text.includes("#"))
    throw new Failure(400, `The body is one comment, and ${LOST_LINE_ENDS}`);
  return value;
}

export class TooExpansive extends Error {}

/** Bytes cross between the threads as shared memory, which is not copied. */
export type BodyCalls = {
  /** The document as sound JSON in UTF-8, or no bytes if it is blank. */
  toJson(input: { bytes: Uint8Array; type: DocumentType }): Promise<Uint8Array>;
  /** A table as CSV in UTF-8. */
  toCsv(input: { bytes: Uint8Array; sheet: string | undefined }): Promise<Uint8Array>;
};

export const sharedBuffer = (size: number): Buffer => Buffer.from(new SharedArrayBuffer(size));
export const bufferOver = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
