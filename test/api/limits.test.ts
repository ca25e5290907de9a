import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, it } from "@jest/globals";
import { readBody, readBytes } from "../../src/api/body.js";
import { replyText } from "../../src/api/reply-text.js";
import { Query } from "../../src/api/request.js";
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

it("counts a body of unstated length as it comes, and again as it is decompressed", async () => {
  const read = (bytes) => readBytes(Object.assign(Readable.from([bytes]), { headers: {} }), { once() {} }, 1000);
  for (const pack of [(bytes) => bytes, gzipSync]) {
    expect(await read(pack(Buffer.alloc(1000)))).toHaveLength(1000);
    await expect(read(pack(Buffer.alloc(1001)))).rejects.toThrow("A body may have at most 1000 bytes");
  }
});

it("refuses a YAML body past 8 MiB", async () => {
  const bytes = async () => Buffer.from("notes: a\n#".padEnd(8 * MEBIBYTE + 1, "x"));
  await expect(readBody({ headers: { "content-type": "text/yaml" }, query: new Query(""), bytes })).rejects.toThrow(
    "A YAML body may have at most 8 MiB",
  );
});

it("refuses a reply past 512 MiB, without advising a larger heap", () => {
  const body = Array(2000).fill(Array(2000).fill("x".repeat(256)));
  expect(() => replyText(body)).toThrow("The reply would be longer than 512 MiB");
});
