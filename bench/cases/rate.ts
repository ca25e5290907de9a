import { setTimeout as sleep } from "node:timers/promises";
import { runDeferred } from "../../test/support/resources.js";
import { number, timed } from "../measure.js";
import { calling, kamailio, trunkline, warmed } from "../traffic.js";

const SECONDS = 8;
const STEP = 500;

/** The last rate at which no call fails and SIPp can keep to its pace. */
async function highestRate(system) {
  for (let rate = STEP; rate <= 10_000; rate += STEP) {
    const caller = calling(system, rate, SECONDS);
    const isOnTime =
      (await timed(() => Promise.race([caller.exited, sleep(1000 * SECONDS + 2500)]))) < 1000 * SECONDS + 2000;
    if (!isOnTime || (await caller.result()).failed > 0) return caller.stop("SIGKILL").then(() => rate - STEP);
  }
  return 10_000;
}

export default async function () {
  const theirs = await highestRate(await warmed(await kamailio()));
  await runDeferred();
  const ours = await highestRate(await warmed(await trunkline()));
  await runDeferred();

  const gateway = await warmed(await trunkline());
  const start = performance.now();
  const { completed, failed } = await calling(gateway, 2 * ours, SECONDS).result();
  const seconds = (performance.now() - start) / 1000;
  const refused = (await gateway.read("/status")).sip.refused_request_cnt.overload;
  await sleep(5000);
  const after = await calling(gateway, 1000, 3).result();
  const share = completed / seconds / ours;
  return [
    {
      what: "Highest rate with no failed call",
      value: `${ours} a second, ${number(ours / theirs)} times`,
      beside: `Kamailio: ${theirs}`,
      target: "2 times",
      isMet: ours >= 2 * theirs,
    },
    {
      what: `Offered ${2 * ours} a second`,
      value: `completes ${Math.round(100 * share)}% of ${ours} a second; ${failed} failed, ${refused} refusals with 503; 5 s later ${after.failed} of 3,000 failed`,
      target: "80%, the rest 503, recovers in 5 s",
      isMet: share >= 0.8 && refused >= failed && after.failed === 0,
    },
  ];
}
