import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { AlarmSaver, loadAlarms } from "../../src/monitor/alarm-file.js";
import { readRecentCalls, RecentCallWriter } from "../../src/runtime/recent-calls.js";
import { temporaryDirectory } from "../support/resources.js";

describe("recent calls", () => {
  const keep = (writer, called, count = 1) => {
    for (let index = 0; index < count; index++) writer.add([0, { nap: "pbx", called }, {}]);
    return writer.flush();
  };
  const numbersIn = (data) => Array.from(readRecentCalls(data), ([, call]) => call.called);

  it("do not stop the start when their folder is unusable, and are kept again once it is gone", async () => {
    const data = temporaryDirectory();
    const logged = [];
    writeFileSync(join(data, "recent-calls"), "");
    const writer = new RecentCallWriter(data, (_level, message) => logged.push(message));
    expect(logged).toEqual([expect.stringContaining("cannot be read")]);
    rmSync(join(data, "recent-calls"));
    await keep(writer, "1");
    expect(numbersIn(data)).toEqual(["1"]);
  });

  it("do not move the ring on while they cannot be written", async () => {
    const data = temporaryDirectory();
    const writer = new RecentCallWriter(data, () => undefined);
    const file = join(data, "recent-calls", "1.v1.jsonl");
    mkdirSync(file);
    await keep(writer, "1", 5000);
    rmSync(file, { recursive: true });
    await keep(writer, "2");
    rmSync(file);
    expect(numbersIn(data)).toEqual([]);
  });
});

it("saves alarms again after a failure, which it logs once", async () => {
  const data = join(temporaryDirectory(), "absent");
  const logged = [];
  const log = (_level, message) => logged.push(message);
  const saver = new AlarmSaver(data, log);
  const alarms = { active: [], history: [{ type: "disk" }] };
  await saver.save(alarms, true);
  await saver.save(alarms, false);
  mkdirSync(data);
  await saver.save(alarms, false);
  expect([loadAlarms(data, log), logged.length]).toMatchObject([alarms, 1]);
});
