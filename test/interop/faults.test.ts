import { expect, it } from "@jest/globals";
import { runFaults } from "../../bench/faults/run.js";

it("loses no write and ends each answered leg once, through random kills, stops, full disks and unwritable folders", async () => {
  const rounds = [];
  const found = await runFaults(8, 5606, ({ fault, ending, repair }) => rounds.push(`${fault} ${ending} ${repair}`));
  // The seed is one whose few rounds have the hardest cases.
  expect(rounds).toEqual(expect.arrayContaining(["full SIGKILL after the start", "cdr SIGTERM before the start"]));
  expect(found).toMatchObject({ lostWrites: [], withoutEnd: [], endedTwice: [], withoutStop: [], tornLines: [] });
  expect(Math.min(found.writes, found.legs)).toBeGreaterThan(0);
});
