import { gzipSync } from "node:zlib";
import { expect, it } from "@jest/globals";
import { Busy, uploads, Uploads } from "../../src/api/uploads.js";
import { CONFIG, startApi } from "../support/api.js";

const MEBIBYTE = 2 ** 20;

it("admits bodies up to a budget, small ones always, and a large one alone", () => {
  const budget = new Uploads(3 * MEBIBYTE);
  const [first, second, third] = [1, 2, 3].map(() => ({ writableEnded: false }));
  budget.admit(first, MEBIBYTE);
  budget.admit(first, 2 * MEBIBYTE);
  budget.admit(second, MEBIBYTE);
  expect(() => budget.admit(second, MEBIBYTE + 1)).toThrow(Busy);
  budget.admit(first, 9 * MEBIBYTE);
  budget.admit(third, 1000);
  expect(() => budget.admit(third, MEBIBYTE)).toThrow(Busy);
  first.writableEnded = true;
  budget.admit(third, 9 * MEBIBYTE);
});

it("answers 503 while large bodies are under way, 413 past a limit, and closes on a 403", async () => {
  const api = await startApi();
  const padded = `{${" ".repeat(100_000)}}`;
  const other = { writableEnded: false };
  uploads.admit(other, 256 * MEBIBYTE);
  for (const body of [padded, gzipSync(padded)]) {
    const reply = await api.put(CONFIG, body);
    expect([reply.status, reply.headers["retry-after"]]).toEqual([503, "2"]);
  }
  await api.ok("put", CONFIG, { notes: "small" });
  other.writableEnded = true;
  await api.ok("put", CONFIG, padded);

  const wide = await api.put(`${CONFIG}/routes`, `name${",".repeat(20_000)}\n`, { "Content-Type": "text/csv" });
  expect([wide.status, wide.body.message]).toEqual([413, expect.stringContaining("16,384 cells")]);
  const refused = await api.put(CONFIG, {}, { Origin: "http://elsewhere.example", Connection: "keep-alive" });
  expect([refused.status, refused.headers.connection]).toEqual([403, "close"]);
});
