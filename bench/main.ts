/**
 * Runs the named cases of bench/cases, or all but the long ones.
 * docs/performance.md says what each measures.
 */
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { runDeferred } from "../test/support/resources.js";
import { MissingPeer } from "./peers.js";

const all = readdirSync(new URL("cases", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const isNumber = (word) => /^\d+$/.test(word);
const words = process.argv.slice(2);
const numbers = words.filter(isNumber).map(Number);
const LONG = ["soak", "faults", "million"];
const names = words.length > 0 ? words.filter((word) => !isNumber(word)) : all.filter((name) => !LONG.includes(name));
const MOST_NUMBERS = { faults: 2, stalls: 1 };
if (numbers.length > (MOST_NUMBERS[names.join()] ?? 0))
  throw new Error('Only "faults" takes numbers, its rounds and its seed, and "stalls", its routes');
const unknown = names.find((name) => !all.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${all.join(", ")}`);

process.on("SIGINT", () => void runDeferred().finally(() => process.exit(130)));
console.log(`${cpus().length} x ${cpus()[0].model}, Node.js ${process.version}\n`);
console.log("| Case | What | Measured | Beside | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
for (const name of names) {
  try {
    for (const { what, value, beside = "", target = "", isMet } of await (
      await import(`./cases/${name}.ts`)
    ).default(...numbers)) {
      console.log(
        `| ${name} | ${what} | ${value} | ${beside} | ${target} | ${isMet === undefined ? "" : isMet ? "yes" : "NO"} |`,
      );
    }
  } catch (error) {
    if (!(error instanceof MissingPeer)) throw error;
    console.log(`| ${name} | Not run: ${error.message} | | | | |`);
    process.exitCode = 1;
  } finally {
    await runDeferred();
  }
}
