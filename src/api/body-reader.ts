/** Reads bodies so that no other request waits: short ones at once, long UTF-8 in steps, and the rest in a thread. */
import { isUtf8 } from "node:buffer";
import { Worker } from "node:worker_threads";
import { isWorkbook } from "../csv/table.js";
import { uploadedCsv } from "../csv/upload.js";
import { NotJson } from "../documents/json-outline.js";
import { readLongJson } from "../documents/long-json.js";
import { Serial } from "../util/async.js";
import { codeOf, Failure, messageOf } from "../util/failure.js";
import { HeapFull } from "../util/heap.js";
import type { Json } from "../util/json.js";
import { concatInSteps, decodeInSteps, PIECE } from "../util/long-text.js";
import { builtFile } from "../util/package.js";
import { Rpc } from "../util/rpc.js";
import { inTurns } from "../util/steps.js";
import { bufferOver, readDocumentBytes, sharedBuffer, TooExpansive } from "./body-text.js";
import type { BodyCalls, DocumentType } from "./body-text.js";

const SHORT = 2 * PIECE;
/** YAML is read a hundred times slower than JSON. */
const SHORT_YAML = 16 * 1024;
const IDLE_MILLISECONDS = 2000;

/** One for the process, and one body at a time, since it has a heap as large as the API's. It ends when idle. */
class BodyThread {
  private readonly queue = new Serial();
  private running: { worker: Worker; rpc: Rpc<BodyCalls> } | undefined;
  private idle: NodeJS.Timeout | undefined;

  run(bytes: Buffer, ask: (rpc: Rpc<BodyCalls>, bytes: Buffer) => Promise<Uint8Array>): Promise<Buffer> {
    return this.queue.run(async () => {
      const shared = await inTurns(concatInSteps([bytes], sharedBuffer));
      clearTimeout(this.idle);
      const { worker, rpc } = (this.running ??= this.start());
      worker.ref();
      try {
        return bufferOver(await ask(rpc, shared));
      } finally {
        worker.unref();
        this.idle = setTimeout(() => this.end(worker), IDLE_MILLISECONDS).unref();
      }
    });
  }

  private start(): { worker: Worker; rpc: Rpc<BodyCalls> } {
    const worker = new Worker(builtFile("api/body-worker.js"), { execArgv: [] });
    const rpc = new Rpc<BodyCalls>(worker);
    worker.on("error", (error) => {
      this.end(worker);
      const isFull = codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY";
      rpc.close(isFull ? new HeapFull() : new Failure(500, `The thread that reads bodies failed: ${messageOf(error)}`));
    });
    return { worker, rpc };
  }

  private end(worker: Worker): void {
    if (this.running?.worker === worker) this.running = undefined;
    void worker.terminate();
  }
}

const thread = new BodyThread();

/** Without its byte order mark. Undefined if `decodeText` would take it for another encoding. */
function plainUtf8(bytes: Buffer): Buffer | undefined {
  if (bytes[0] === 0 || bytes[1] === 0 || !isUtf8(bytes)) return undefined;
  return bytes.toString("hex", 0, 3) === "efbbbf" ? bytes.subarray(3) : bytes;
}

/** Undefined if it is blank. */
export async function readDocument(bytes: Buffer, type: DocumentType): Promise<Json | undefined> {
  try {
    if (bytes.length <= (type.isYaml ? SHORT_YAML : SHORT)) return await readDocumentBytes(bytes, type, SHORT);
    const plain = type.isYaml ? undefined : plainUtf8(bytes);
    if (plain) return await inTurns(readLongJson(plain));
  } catch (error) {
    if (!(error instanceof NotJson || error instanceof TooExpansive)) throw error;
  }
  // Of faulty JSON, this only finds what is wrong, and where.
  const json = await thread.run(bytes, (rpc, shared) => rpc.call("toJson", { bytes: shared, type }));
  return json.length === 0 ? undefined : inTurns(readLongJson(json));
}

/** The text of CSV or of a workbook's sheet, in pieces. A short workbook may unpack to a long one. */
export async function readCsv(bytes: Buffer, sheet: string | undefined): Promise<string[]> {
  if (!isWorkbook(bytes)) {
    if (bytes.length <= SHORT || sheet !== undefined) return [await uploadedCsv(bytes, sheet)];
    const plain = plainUtf8(bytes);
    if (plain) return inTurns(decodeInSteps(plain));
  }
  return inTurns(decodeInSteps(await thread.run(bytes, (rpc, shared) => rpc.call("toCsv", { bytes: shared, sheet }))));
}
