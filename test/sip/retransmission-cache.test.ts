import fc from "fast-check";
import { RetransmissionCache } from "../../src/sip/transaction/retransmission-cache.js";
import { FakeClock } from "../support/clock.js";

describe("what is left of transactions", () => {
  it("lasts 32 s and no more than 33, whatever else comes and goes", () => {
    const step = fc.record({
      key: fc.nat(40),
      bytes: fc.constantFrom(0, 400, 300_000),
      wait: fc.constantFrom(0, 0, 100, 3000, 31_000),
    });
    const holds = (steps) => {
      const clock = new FakeClock();
      const [lingering, model] = [new RetransmissionCache(clock), new Map()];
      for (const [index, { key, bytes, wait }] of steps.entries()) {
        const text = bytes === 0 ? "" : `${index}\xff\0`.padEnd(bytes, "x");
        lingering[lingering.get(`k${key}`) === undefined ? "add" : "replace"](`k${key}`, text);
        model.set(`k${key}`, { text, at: clock.now() });
        clock.advance(wait);
        for (const [known, { text, at }] of model) {
          const age = clock.now() - at;
          if (age < 32_000) expect(lingering.get(known) === text).toBe(true);
          else if (age > 33_000) expect(lingering.get(known)).toBeUndefined();
        }
      }
      clock.advance(33_000);
      expect([lingering.size, clock.timers.size]).toEqual([0, 0]);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 20, maxLength: 60 }), holds), { seed: 7, numRuns: 40 });
  });

  it("tells apart more keys than it has buckets", () => {
    const lingering = new RetransmissionCache(new FakeClock());
    const keys = Array.from({ length: 150_000 }, (_, index) => `z9hG4bK${index}`);
    for (const key of keys) lingering.add(key, key.slice(7));
    expect(keys.filter((key) => lingering.get(key) !== key.slice(7))).toEqual([]);
    expect([lingering.size, lingering.get("z9hG4bK")]).toEqual([keys.length, undefined]);
  });
});
