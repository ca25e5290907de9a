/** Calls for the history, as the gateway spools them and as record files have them. */
import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";

/** A spool's line for a call from pbx to carrier. Without `seconds` it has failed. */
export function callLine(time, more = {}) {
  const { seconds, called = "5550100", nap = "pbx", cost, price, currency = "", isRestored = 0 } = more;
  const start = typeof time === "number" ? time : Date.parse(time);
  const answer = seconds === undefined ? 0 : start + 2000;
  const times = [start, 0, answer, (answer || start) + 1000 * (seconds ?? 0)];
  const cause = answer ? 200 : 486;
  const charges = cost === undefined ? 0 : [cost, price ?? null, seconds, "Town", currency];
  const legs = [
    [[1, 1, "a@pbx", nap, "out"], [called, "5550199"], times, [cause, "TermInd"], charges, 0],
    [[0, 2, "b@gateway", "carrier", "out"], [called, "5550199"], times, [cause, "JoinedLink"], charges, 0],
  ];
  return `${JSON.stringify([1, more.session ?? randomBytes(16).toString("hex"), 1, isRestored, "", legs])}\n`;
}

let segments = 0;

/** Adds a closed segment, or with `name`, adds to that file. Returns its path. */
export function spool(data, lines, { folder = "spool", name = `${1e12 + ++segments}-0a.v1.jsonl` } = {}) {
  mkdirSync(join(data, "history", folder), { recursive: true });
  const path = join(data, "history", folder, name);
  appendFileSync(path, lines.join(""));
  return path;
}
