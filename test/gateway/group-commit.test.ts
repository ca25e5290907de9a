import { expect, it } from "@jest/globals";
import { startLab, withGateway } from "../support/lab.js";

/** Sends `packets` in each of three turns a millisecond apart, `times` a second, for a second. Gives the longest wait. */
async function longestWait({ packets, times }, settings = {}) {
  const { clock, gateway } = await startLab(withGateway(settings));
  let longest = 0;
  const listener = { send: (sentAt) => (longest = Math.max(longest, clock.monotonic() - Number(sentAt))) };
  for (let burst = 0; burst < times; burst++) {
    for (let turn = 0; turn < 3; turn++) {
      for (let count = 0; count < packets; count++) gateway.groupCommit.send(String(clock.monotonic()), { listener });
      clock.advance(1);
    }
    clock.advance(1000 / times - 3);
  }
  clock.advance(100);
  return longest;
}

const QUIET = { packets: 2, times: 100 };
const BUSY = { packets: 8, times: 250 };

it("holds no packet back at the 600 a second of 100 calls", async () => {
  expect(await longestWait(QUIET)).toBe(0);
});

it.each([
  [{}, 8],
  [{ batch_delay: "2 ms" }, 2],
  [{ batch_delay: "0 ms" }, 0],
])("holds packets back at 6,000 a second, with %j, for %d ms", async (settings, milliseconds) => {
  expect(await longestWait(BUSY, settings)).toBe(milliseconds);
});
