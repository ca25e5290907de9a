import { setTimeout as sleep } from "node:timers/promises";
import { runDeferred } from "../../test/support/resources.js";
import { ms, number } from "../measure.js";
import { costAt, kamailio, trunkline, warmed } from "../traffic.js";

const LOADS = [
  { rate: 100, seconds: 30, mostTimes: 1 },
  // Long enough to include the expiry of finished transactions, which comes after 32 s.
  { rate: 1000, seconds: 40, mostTimes: 0.6 },
];
/** What the warm-up has left to do must not be charged to the few calls of the first load. */
const SETTLING_MILLISECONDS = 12_000;

async function costsOf(start) {
  const system = await warmed(await start());
  await sleep(SETTLING_MILLISECONDS);
  const costs = [];
  for (const { rate, seconds } of LOADS) costs.push(await costAt(system, rate, seconds));
  await runDeferred();
  return costs;
}

export default async function () {
  const ofKamailio = await costsOf(kamailio);
  const ofTrunkline = await costsOf(trunkline);
  return LOADS.flatMap(({ rate, mostTimes }, at) => {
    const ours = ofTrunkline[at];
    const theirs = ofKamailio[at];
    return [
      {
        what: `CPU per call at ${number(rate)} a second`,
        value: `${number(ours.cpu)} µs, ${number(ours.cpu / theirs.cpu)} times; ${ours.failed} failed`,
        beside: `Kamailio: ${number(theirs.cpu)} µs; ${theirs.failed} failed`,
        target: `${mostTimes} times or less`,
        isMet: ours.cpu <= mostTimes * theirs.cpu && ours.failed === 0,
      },
      {
        what: `Mean set-up delay at ${number(rate)} a second`,
        value: ms(ours.delay),
        beside: `Kamailio: ${ms(theirs.delay)}`,
        target: "Within 3 ms",
        isMet: ours.delay - theirs.delay <= 3,
      },
    ];
  });
}
