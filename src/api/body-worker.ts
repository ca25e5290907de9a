/** The thread that reads the bodies whose parsers cannot pause. */
import { parentPort } from "node:worker_threads";
import { uploadedCsv } from "../csv/upload.js";
import { Rpc } from "../util/rpc.js";
import { bufferOver, readDocumentBytes, sharedBuffer, type BodyCalls } from "./body-text.js";

if (!parentPort) throw new Error("This module is the entry point of a thread");

function share(text: string): Uint8Array {
  const bytes = sharedBuffer(Buffer.byteLength(text));
  bytes.write(text);
  return bytes;
}

const calls: BodyCalls = {
  async toJson({ bytes, type }) {
    const value = await readDocumentBytes(bufferOver(bytes), type);
    return share(value === undefined ? "" : JSON.stringify(value));
  },
  toCsv: async ({ bytes, sheet }) => share(await uploadedCsv(bufferOver(bytes), sheet)),
};
new Rpc(parentPort, calls);
