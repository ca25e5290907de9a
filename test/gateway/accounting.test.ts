import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { backOff } from "../../src/radius/back-off.js";
import { Lab, withGateway } from "../support/lab.js";
import { attribute, fakeRadius, radiusAt, recordLines, textRecords } from "../support/records.js";
import { eventually } from "../support/resources.js";

const [START, STOP] = [1, 2];
const statusOf = (request) => request[40].readUInt32BE();
const idOf = (request) => String(request[44]);

function hangUp({ caller, callee }) {
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

/** `server.takes` says which requests are acknowledged, and `taken` lists those. */
async function accounted(mode = "radius") {
  const lab = new Lab();
  const taken = [];
  const server = await fakeRadius((request) => server.takes(request) && taken.push(request) && { code: 5 });
  server.takes = () => true;
  const bodies = [
    withGateway({ cdr: { mode } }),
    { radius_servers: { billing: radiusAt(server, { server_type: "Accounting" }) } },
  ];
  const until = (check, step = 0) => eventually(() => [lab.advance(step), check()]);
  const spooled = (count, step = 0) => until(() => expect(lab.status().details.records.spooled_cnt).toBe(count), step);
  const status = () => lab.status().elements.get("radius_servers/billing");
  return { lab, server, taken, until, spooled, status, start: () => lab.start(...bodies) };
}

/** As release 0.1.0 wrote it. Each line is a leg, an Acct-Status-Type, and for a moved line its unanswered tries and due time. */
function writeSpool(lab, lines) {
  const lineOf = ([leg, status, ...moved]) => {
    const attributes = Buffer.concat([attribute(40, status), attribute(44, `${leg}`)]).toString("base64");
    return `${JSON.stringify([lab.clock.now() - 5000, leg, attributes, "", ...moved])}\n`;
  };
  mkdirSync(join(lab.data, "spool"));
  writeFileSync(join(lab.data, "spool", "1.v1.jsonl"), lines.map(lineOf).join(""));
}

const legs = (count, first = 100) => Array.from({ length: count }, (_, at) => first + at);
const wholeLegs = (ids) => ids.flatMap((leg) => [START, STOP].map((status) => [leg, status]));
const statusesOf = (requests, leg) => requests.filter((request) => idOf(request) === `${leg}`).map(statusOf);

it("sends all other records while one packet is lost, and then that leg's in order", async () => {
  const { lab, server, taken, spooled, start } = await accounted();
  writeSpool(lab, wholeLegs(legs(150)));
  server.takes = () => server.requests.length > 1;
  await start();
  // No time passes, so nothing is sent again.
  await spooled(2);
  expect(statusesOf(server.requests, 100)).toEqual([START]);
  expect(taken[0][41].readUInt32BE()).toBe(5);
  lab.advance(1100);
  await spooled(0);
  expect(statusesOf(taken, 100)).toEqual([START, STOP]);
});

it("has 64 records in flight, and backs off from a silent server", async () => {
  const { lab, server, status, start } = await accounted();
  writeSpool(lab, wholeLegs(legs(100)));
  server.takes = () => false;
  await start();
  await lab.settle();
  expect(status()).toMatchObject({ request_cnt: 64 });
  lab.advance(2600);
  expect(status()).toMatchObject({ retransmission_cnt: 64 });
  lab.advance(3600);
  expect(status()).toMatchObject({ retransmission_cnt: 128, timeout_cnt: 0 });
  for (let seconds = 0; seconds < 100; seconds++) await lab.settle().then(() => lab.advance(1000));
  // Rounds of 7 seconds with pauses of 1 would be more than 12.
  expect(status().request_cnt).toBeLessThan(64 * 10);
});

it("doubles a wait up to 16 seconds, with jitter", () => {
  for (const [failures, wait] of [1000, 2000, 4000, 8000, 16_000, 16_000].entries()) {
    const waits = Array.from({ length: 50 }, () => backOff(1000, failures));
    expect(waits.filter((each) => Math.abs(each - wait) > wait / 10)).toEqual([]);
    expect(new Set(waits).size).toBeGreaterThan(1);
  }
});

it("gets past more ignored records than fit the window", async () => {
  const { lab, server, spooled, start } = await accounted();
  writeSpool(lab, wholeLegs([...legs(100), ...legs(100, 1000)]));
  server.takes = (request) => Number(idOf(request)) >= 1000;
  await start();
  await spooled(200, 1000);
  expect(server.requests.filter((request) => !server.takes(request)).map(statusOf)).not.toContain(STOP);
});

it("holds a Stop for a Start that was moved far behind it before a restart", async () => {
  const { lab, taken, spooled, start } = await accounted();
  writeSpool(lab, [[7, STOP], ...wholeLegs(legs(100)), [7, START, 2, 0]]);
  await start();
  await spooled(0);
  expect(statusesOf(taken, 7)).toEqual([START, STOP]);
});

it("sends a moved Start once, although a restart finds it in its old place too", async () => {
  const { lab, taken, spooled, start } = await accounted();
  writeSpool(lab, [...wholeLegs([7, ...legs(100)]), [7, START, 2, 0]]);
  await start();
  await spooled(0);
  expect(statusesOf(taken, 7)).toEqual([START, STOP]);
});

it("writes as text only the record that is ignored", async () => {
  const { lab, server, until, spooled, start } = await accounted("radius_with_text_fallback");
  await start();
  server.takes = (request) => idOf(request) !== idOf(server.requests[0]);
  lab.connect();
  await spooled(1);
  await until(() => expect(recordLines(lab.data)).toHaveLength(1), 1000);
  server.takes = () => true;
  await spooled(0, 1000);
  expect(recordLines(lab.data)).toHaveLength(1);
});

it.each([600_000, -600_000])("tells true spans when the clock is set by %i ms", async (step) => {
  const { lab, taken, spooled, start } = await accounted();
  await start();
  const call = lab.connect();
  lab.advance(500);
  // The Stops wait for the replies to the Starts, which are not read until the test awaits.
  lab.clock.step(step);
  lab.advance(2500);
  hangUp(call);
  lab.clock.step(step);
  lab.advance(2000);
  await spooled(0);
  const stop = taken.find((request) => statusOf(request) === STOP);
  expect([46, 41].map((id) => stop[id].readUInt32BE())).toEqual([3, 2]);
});

it("names a leg by its call too, and alike before and after a restart", async () => {
  const { lab, taken, spooled, start } = await accounted("both");
  await start();
  const call = lab.connect();
  await spooled(0);
  lab.crash();
  await start();
  hangUp(call);
  await spooled(0);
  const ids = textRecords(lab.data, "END").map(
    (end) => `${end.LegId}-${end.SessionId.replaceAll(" ", "").toLowerCase()}`,
  );
  expect(ids).toHaveLength(2);
  expect(new Set(taken.map(idOf))).toEqual(new Set(ids));
});

it("stops a leg that release 0.1.0 started under the name that it had", async () => {
  const { lab, taken, spooled, start } = await accounted();
  await start();
  const call = lab.connect();
  for (const each of lab.gateway.calls) delete each.notes.unique_ids_since;
  hangUp(call);
  await spooled(0);
  const stop = taken.find((request) => statusOf(request) === STOP);
  expect(idOf(stop)).toMatch(/^0x[\dA-F]{8}$/);
});

it("counts a damaged line as lost, and sends the rest", async () => {
  const { lab, taken, spooled, start } = await accounted();
  writeSpool(lab, wholeLegs([7]));
  writeFileSync(join(lab.data, "spool", "2.v1.jsonl"), '[1,2]\n{"\n');
  await start();
  await spooled(0);
  expect([taken.length, lab.status().details.records.lost_cnt]).toEqual([2, 2]);
});
