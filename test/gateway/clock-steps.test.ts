import { describe, expect, it } from "@jest/globals";
import { startLab, withProfile } from "../support/lab.js";
import { textRecords } from "../support/records.js";

function hangUp({ caller, callee }) {
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

const billed = (lab) => textRecords(lab.data, "END").map((end) => end.EndTime - end.ConnectedTime);

describe.each([600_000, -600_000])("when the clock is set by %i ms", (step) => {
  it("a call is billed for the time that it took, and the next has the new time", async () => {
    const lab = await startLab();
    const call = lab.connect();
    lab.advance(1000);
    lab.clock.step(step);
    lab.advance(2000);
    hangUp(call);
    hangUp(lab.connect());
    expect(billed(lab)).toEqual([3, 3, 0, 0]);
    expect(1000 * textRecords(lab.data, "END")[3].EndTime).toBe(lab.clock.now());
  });

  it("a call lasts for its maximum duration", async () => {
    const lab = await startLab(withProfile({ maximum_call_duration: "1 minute" }));
    lab.connect();
    lab.clock.step(step);
    lab.advance(60_000);
    expect(billed(lab)).toEqual([60, 60]);
  });

  it("a NAP's rate limit is neither lifted nor prolonged", async () => {
    const lab = await startLab({ naps: { pbx: { call_rate_limiting: { maximum_calls_per_second: 1 } } } });
    lab.connect();
    lab.clock.step(step);
    const refused = lab.pbx.dial();
    refused.take(503);
    refused.ack();
    lab.advance(1000);
    lab.connect();
    expect(lab.status().activeCalls).toBe(2);
  });
});
