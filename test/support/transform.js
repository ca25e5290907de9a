/**
 * Compiles TypeScript for Jest. In Jest's sandbox each use of a global is a call out of JavaScript, which makes loops
 * over audio or tables many times slower. So each module takes the language's own globals once.
 */
import { createHash } from "node:crypto";
import { createTransformer } from "@swc/jest";

const GLOBALS = `Array Boolean Buffer Float32Array Float64Array Infinity Int16Array Int32Array JSON Map Math NaN Number
  Object Promise RegExp Set String Symbol Uint8Array Uint16Array Uint32Array`.split(/\s+/);
// On the first line, so that the source map still holds.
const PRELUDE = `const { ${GLOBALS.join(", ")} } = globalThis; `;

const swc = createTransformer({ jsc: { target: "es2022" } });

export default {
  process(...input) {
    const output = swc.process(...input);
    return { ...output, code: PRELUDE + output.code };
  },
  getCacheKey: (...input) =>
    createHash("sha1")
      .update(PRELUDE + swc.getCacheKey(...input))
      .digest("hex"),
};
