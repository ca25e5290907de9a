/** Turns the long files of a body into bytes ahead of a merge, which cannot pause. */
import type { Attribute } from "../../schemas/kit.js";
import { own, type JsonObject } from "../util/json.js";
import { concatInSteps, encodeInSteps, PIECE, piecesOf } from "../util/long-text.js";
import { memoize } from "../util/maps.js";
import type { Steps } from "../util/steps.js";
import { hashInSteps } from "./draft.js";

export const NOT_BASE64 = /[^A-Za-z0-9+/=\s]/;

export const fileKeysOf = memoize(({ properties = {} }: Attribute) =>
  Object.keys(properties).filter((key) => properties[key]?.["x-blob"]),
);

/** Undefined unless it is sound, and has padding only at its end. */
function* fromBase64(pieces: readonly string[]): Steps<Buffer | undefined> {
  const parts: Buffer[] = [];
  let held = "";
  for (const piece of pieces) {
    const text = held + piece.replace(/\s+/g, "");
    // The last group of four waits for the next piece, since only it may be padded.
    const end = Math.max(0, text.length - (text.length % 4) - 4);
    if (NOT_BASE64.test(text) || text.slice(0, end).includes("=")) return undefined;
    parts.push(Buffer.from(text.slice(0, end), "base64"));
    held = text.slice(end);
    yield;
  }
  return yield* concatInSteps([...parts, Buffer.from(held, "base64")]);
}

/** By attribute, with their hashes worked out. What is short or faulty is left to the merge. */
export function* longFilesIn(schema: Attribute, body: JsonObject): Steps<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const key of fileKeysOf(schema)) {
    const text = own(body, key);
    if (typeof text !== "string" || text.length <= PIECE) continue;
    const decode = schema.properties?.[key]?.["x-blob"] === "text" ? encodeInSteps : fromBase64;
    const content = yield* decode(piecesOf(body, key));
    if (!content) continue;
    yield* hashInSteps(content);
    files.set(key, content);
  }
  return files;
}
