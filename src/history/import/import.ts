import type { CallImport } from "../../../schemas/call-record.js";
import { decodeText } from "../../util/encoding.js";
import { complaintOf, Failure, Faults, messageOf, summarize } from "../../util/failure.js";
import { rowOf, type CallRow } from "../call-row.js";
import type { Database } from "../database.js";
import { CallAssembler } from "./assembler.js";
import { RecordReader } from "./record-reader.js";
import type { WrittenTimes } from "./record-times.js";

export interface ImportRequest {
  /** Of a record file. */
  readonly content: Uint8Array;
  readonly times?: WrittenTimes;
  readonly keepSince: number;
}

export type ImportCounts = Omit<CallImport, "message">;

function linesOf(content: Uint8Array): string[] {
  const bytes = Buffer.from(content);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b)
    throw new Failure(415, "The body is compressed. Send it with Content-Encoding: gzip");
  try {
    return decodeText(bytes).split(/\r\n?|\n/);
  } catch (error) {
    throw new Failure(400, `The body cannot be read: ${messageOf(error)}`);
  }
}

export function readCalls({ content, times }: ImportRequest, system: string): { rows: CallRow[]; incomplete: number } {
  const reader = new RecordReader([], times);
  const calls = new CallAssembler();
  const faults = new Faults();
  for (const [at, line] of linesOf(content).entries()) {
    const complaint = complaintOf(() => {
      const fields = reader.read(line);
      if (fields) calls.add(fields);
    });
    if (complaint !== undefined) faults.add("", `Line ${at + 1} is no record: ${complaint}`);
  }
  if (faults.count > 0) throw new Failure(422, `Nothing was imported. ${summarize(faults.list())}`, faults.list());
  if (calls.size === 0) throw new Failure(422, "The body has no records");
  const rows = calls.take().map(({ line }) => rowOf(JSON.stringify(line), system).row);
  return { rows, incomplete: calls.size };
}

/** All or nothing. A call that the history has already stays as it is. */
export async function importCalls(database: Database, request: ImportRequest, system: string): Promise<ImportCounts> {
  const { rows, incomplete } = readCalls(request, system);
  const recent = rows.filter((row) => row.started_at >= request.keepSince);
  const imported = await database.write((transaction) => transaction.insert(recent, true));
  return { imported, known: recent.length - imported, expired: rows.length - recent.length, incomplete };
}
