import { setTimeout as sleep } from "node:timers/promises";
import { assumedStatus } from "../../src/deploy/simulate.js";
import { openRouter } from "../../src/routing/router.js";
import { seededRandom } from "../../src/util/random.js";
import { CONFIG } from "../../test/support/api.js";
import { serveTrunk } from "../../test/support/serve.js";
import { sippCallee } from "../../test/support/sipp.js";
import { napAt, planOf, THREE_NAPS } from "../../test/support/tree.js";
import { megabytes, ms, number, race, send, timed } from "../measure.js";
import { needs } from "../peers.js";
import { calling, slowSetUpOf } from "../traffic.js";

const ROWS = 200_000;
const CALLS = 20_000;
const CARRIERS = Array.from({ length: 10 }, (_, index) => `carrier${index}`);

/** Every three-digit code that starts with 2 to 4, and prefixes of 5 to 9 digits below them. Each carrier has its own. */
function deck(seed) {
  const random = seededRandom(seed);
  const prefixes = new Set(Array.from({ length: 300 }, (_, index) => String(200 + index)));
  while (prefixes.size < ROWS) prefixes.add(numberFrom(random).slice(0, 5 + Math.floor(5 * random())));
  const rowOf = (prefix) =>
    `Destination ${prefix.slice(0, 4)},${prefix},${(random() / 2).toFixed(4)},01-Jan-2025,1/1\n`;
  return `Destination,Code,Rate,Effective Date,Increment\n${Array.from(prefixes, rowOf).join("")}`;
}

const numberFrom = (random) => String(Math.floor(2e11 + 3e11 * random()));
const byCarrier = (make) => Object.fromEntries(CARRIERS.map((name, index) => [name, make(name, index)]));

const LEAST_COST = {
  gateways: { gateway: { routing_script: "least_cost_routing" } },
  naps: byCarrier((name, index) => napAt(7000 + index, {}, { rates: { cost: name } })),
  routes: byCarrier((name) => ({ nap: "pbx", called: "/^[2-4]/", remapped_nap: name })),
};

/** Microseconds for a decision with decks, and for one over the same routes by priority alone. */
async function decisionTimes(decks) {
  const files = { file_dbs: { File_DB: { rate_decks: byCarrier((_name, index) => ({ content: decks[index] })) } } };
  const plain = { routes: LEAST_COST.routes, naps: byCarrier((_name, index) => napAt(7000 + index)) };
  const random = seededRandom(1);
  const numbers = Array.from({ length: CALLS }, () => numberFrom(random));
  const tasks = [];
  for (const body of [{ ...files, ...LEAST_COST }, plain]) {
    const plan = planOf([THREE_NAPS, body]);
    const router = await openRouter(plan.routing, []);
    const naps = assumedStatus(plan);
    const time = Date.now();
    tasks.push(() => {
      for (const called of numbers) {
        const { attempts } = router.decide({
          call: { nap: "pbx", called, calling: "5550199" },
          params: {},
          time,
          naps,
          random,
        });
        if (attempts.length !== CARRIERS.length) throw new Error(`${called} lacks a carrier`);
      }
    });
  }
  return (await race(5, ...tasks)).map((time) => (1000 * time) / CALLS);
}

/** At 100 calls a second. */
async function setUpDelay(gateway, meanwhile) {
  const caller = calling(gateway, 100, 600, { args: ["-trace_rtt", "-rtt_freq", "10"] });
  await meanwhile();
  const { failed } = await caller.finish();
  return { failed, delay: slowSetUpOf(caller) };
}

export default async function () {
  needs("sipp", "sip-tester");
  const decks = CARRIERS.map((_name, index) => deck(index + 1));
  const gateway = await serveTrunk();
  await sippCallee(gateway.ports.carrier);
  const idle = await setUpDelay(gateway, () => sleep(3000));
  const before = megabytes(gateway.process.pid);
  let time = 0;
  const busy = await setUpDelay(gateway, async () => {
    time = await timed(async () => {
      for (const [index, name] of CARRIERS.entries())
        await send("POST", `${gateway.url}${CONFIG}/file_dbs/File_DB/rate_decks/${name}`, decks[index], "text/csv");
      await gateway.ok("put", CONFIG, LEAST_COST);
      await gateway.activate();
    });
    await sleep(500);
  });
  await gateway.ok("put", `${CONFIG}/routes/out`, { called: "/^9/" });
  const again = await timed(() => gateway.activate());
  const [[rated, plain]] = await Promise.all([decisionTimes(decks), sleep(20_000)]);
  const added = megabytes(gateway.process.pid) - before;
  return [
    {
      what: "Upload and activation of ten decks of 200,000 rows",
      value: ms(time),
      target: "Under 10 s",
      isMet: time < 10_000,
    },
    {
      what: "Activation of another change, with the same decks",
      value: ms(again),
      target: "Under a tenth of that",
      isMet: again < time / 10,
    },
    {
      what: "Memory that they have added 20 s later",
      value: `${added} MB`,
      target: "Under 300 MB",
      isMet: added < 300,
    },
    {
      what: "99th percentile of set-up delay at 100 a second, during the upload and activation",
      value: `${ms(busy.delay)}; ${busy.failed} failed`,
      beside: `idle: ${ms(idle.delay)}`,
      target: "Under 50 ms added",
      isMet: busy.delay - idle.delay < 50 && busy.failed === 0,
    },
    {
      what: "A least-cost decision over those ten carriers",
      value: `${number(rated)} µs`,
      beside: `without decks: ${number(plain)} µs`,
      target: "Under 20 µs",
      isMet: rated < 20,
    },
  ];
}
