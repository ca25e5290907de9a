import { describe, expect, it } from "@jest/globals";
import { checkSharedParts } from "../../src/deploy/canary/shared-parts.js";
import { Comparison } from "../../src/runtime/canary/comparison.js";
import { seededRandom } from "../../src/util/random.js";
import { credentials } from "../support/digest.js";
import { startLab, TRUNK, WITH_BACKUP, withGateway, withNap } from "../support/lab.js";
import { ANSWER, kindOf } from "../support/peer.js";
import { napAt, planOf } from "../support/tree.js";

const TO_BACKUP = { routes: { out: { remapped_nap: "backup" } } };
const limited = (limits) => withNap("carrier", {}, { call_rate_limiting: limits });

async function startCanary(lab, percent, ...bodies) {
  await (await lab.gateway.prepareCanary({ plan: planOf([TRUNK, ...bodies]), percent })).commit();
  lab.clock.flush();
}

const invitesAt = (peer) => peer.inbox.splice(0).filter((message) => kindOf(message) === "INVITE");
const verdictOf = (lab, isOver = false) => lab.gateway.reviewCanary(isOver).verdict;

/** The Call-IDs are fixed, and so is each call's side. Returns how many calls each peer got. */
function dial(lab, count, statuses, { called = "5550100", tag = "a" } = {}) {
  const got = { carrier: 0, backup: 0 };
  for (let at = 0; at < count; at++) {
    const caller = lab.pbx.party(called);
    caller.callId = `${tag}-${at}`;
    caller.invite = caller.request("INVITE", { body: ANSWER });
    for (const [name, status] of Object.entries(statuses))
      for (const invite of invitesAt(lab[name])) {
        got[name]++;
        if (status) lab[name].pickUp(invite).respond(status, { body: status === 200 ? ANSWER : "" });
      }
  }
  lab.pbx.drain();
  return got;
}

describe("a canary", () => {
  it("gets its share of new calls, and is no worse if they are answered", async () => {
    const lab = await startLab();
    await startCanary(lab, 30, TO_BACKUP);
    const got = dial(lab, 150, { carrier: 200, backup: 200 });
    expect(got.backup).toBeGreaterThan(30);
    expect(got.backup).toBeLessThan(60);
    expect(verdictOf(lab)).toBeUndefined();
    expect(verdictOf(lab, true)).toEqual({
      outcome: "no_worse",
      reason: `it was not significantly worse in ${got.backup} calls with the change and ${got.carrier} without`,
    });
    await lab.activate(TO_BACKUP);
    expect(dial(lab, 10, { carrier: 200, backup: 200 }, { tag: "b" })).toEqual({ carrier: 0, backup: 10 });
  });

  it("gets no more calls once it is worse, and says why", async () => {
    const lab = await startLab();
    await startCanary(lab, 50, TO_BACKUP);
    expect(dial(lab, 100, { carrier: 200, backup: 488 }).backup).toBeLessThan(12);
    expect(verdictOf(lab).reason).toMatch(/^0 of \d+ calls were answered, against .*failed for their media$/);
  });

  it("is compared with the time before at 100%", async () => {
    const lab = await startLab();
    dial(lab, 40, { carrier: 200 });
    await startCanary(lab, 100, TO_BACKUP);
    expect(dial(lab, 20, { carrier: 200, backup: 403 }, { tag: "b" }).backup).toBeLessThan(5);
    expect(verdictOf(lab).reason).toContain("against 40 of 40 without the change");
  });

  it("waits at its end for calls without a result, and says when there were too few", async () => {
    const lab = await startLab();
    await startCanary(lab, 100, TO_BACKUP);
    dial(lab, 3, { backup: 0 });
    expect(verdictOf(lab, true)).toBeUndefined();
    lab.advance(60_000);
    expect(verdictOf(lab, true)).toMatchObject({
      outcome: "too_few_calls",
      reason: expect.stringContaining("3 calls"),
    });
  });

  it.each([
    ["as dialled", "911", []],
    [
      "after the NAP's number rules",
      "9911",
      [{ number_rules: { nine: { called: ["/^9911$/911/"] } } }, withNap("pbx", {}, { incoming_number_rules: "nine" })],
    ],
  ])("leaves emergency calls to the plan in force, %s", async (_how, called, bodies) => {
    const lab = await startLab(withGateway({ emergency_numbers: ["911"] }), ...bodies);
    await startCanary(lab, 100, TO_BACKUP);
    expect(dial(lab, 3, { carrier: 200, backup: 200 }, { called })).toEqual({ carrier: 3, backup: 0 });
    expect(dial(lab, 3, { carrier: 200, backup: 200 }, { tag: "b" })).toEqual({ carrier: 0, backup: 3 });
  });

  it.each([
    ["the same limit", { maximum_simultaneous_outgoing_calls: 7 }, { maximum_simultaneous_outgoing_calls: 7 }],
    ["no limit of calls", { maximum_simultaneous_outgoing_calls: 7 }, {}],
    ["no limit of rate", { maximum_calls_per_second: 7 }, {}],
  ])("keeps a NAP within the limit in force when it has %s", async (_what, inForce, own) => {
    const lab = await startLab(limited(inForce));
    await startCanary(lab, 50, limited(own));
    expect(dial(lab, 30, { carrier: 200 }).carrier).toBe(7);
  });

  it("polls a changed address apart, and is worse if only that is down, although calls fail over", async () => {
    const lab = await startLab(WITH_BACKUP);
    await startCanary(lab, 50, WITH_BACKUP, withNap("carrier", { proxy_port: 6999, poll_remote_proxy: true }));
    expect(verdictOf(lab)).toBeUndefined();
    lab.advance(60_000);
    expect(lab.status().naps.get("carrier").isAvailable).toBe(true);
    expect(verdictOf(lab).reason).toContain('"carrier" does not answer polls at 127.0.0.1:6999');
    await lab.activate(WITH_BACKUP);
    lab.advance(40_000);
    const wrong = lab.peer(6999);
    lab.advance(120_000);
    expect(wrong.drain()).toEqual([]);
  });

  it("shows a NAP that only it has, whose calls still count after promotion", async () => {
    const lab = await startLab();
    const added = [
      { naps: { fresh: napAt(6004, {}, { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 2 } }) } },
      { routes: { out: { remapped_nap: "fresh" } } },
    ];
    lab.backup = lab.peer(6004);
    await startCanary(lab, 100, ...added);
    expect(dial(lab, 2, { backup: 200 }).backup).toBe(2);
    expect(lab.status().naps.get("fresh").isAvailable).toBe(true);
    await lab.activate(...added);
    expect(dial(lab, 2, { backup: 200 }, { tag: "b" }).backup).toBe(0);
  });

  it.each([
    ["no longer knows", { proxy_address: "127.0.0.2" }],
    [
      "challenges in vain",
      { accept_only_authorized_users: true, authentication_parameters: { user: "u", password: "p" } },
    ],
  ])("counts the calls of a sender that it %s", async (_what, sip) => {
    const lab = await startLab();
    await startCanary(lab, 50, withNap("pbx", sip));
    dial(lab, 30, { carrier: 200 });
    lab.advance(5000);
    expect(verdictOf(lab).reason).toContain("were refused");
  });

  it("is worse before its wrong password gets a sender throttled on both sides", async () => {
    const asking = (password) =>
      withNap("pbx", { accept_only_authorized_users: true, authentication_parameters: { user: "u", password } });
    const lab = await startLab(asking("right"));
    await startCanary(lab, 100, asking("wrong"));
    for (let at = 0; at < 15; at++) {
      const caller = lab.pbx.dial();
      const challenge = lab.pbx.inbox.pop();
      const headers = credentials(challenge, "u", "right", "INVITE", caller.target);
      caller.request("INVITE", { body: ANSWER, headers });
      lab.pbx.drain();
    }
    expect(verdictOf(lab).reason).toContain("refused the password of 5 calls");
    expect(invitesAt(lab.carrier)).toHaveLength(10);
  });

  it("warns that records get charges only on promotion, if it brings the first rate deck", () => {
    const deck = { file_dbs: { File_DB: { rate_decks: { cost: { content: "prefix,rate,increment\n5,0.1,60/60" } } } } };
    const rated = planOf([TRUNK, deck, { naps: { carrier: { rates: { cost: "cost" } } } }]);
    expect(checkSharedParts(planOf([TRUNK]), rated, "system_1").warnings).toMatchObject([
      { message: "The change of call records is not tried, and takes effect only on promotion" },
    ]);
  });

  it("routes a redirection of its own call itself", async () => {
    const lab = await startLab();
    await startCanary(lab, 100, TO_BACKUP);
    lab.pbx.dial();
    lab.backup.pickUp().respond(302, { headers: { Contact: "<sip:5550111@127.0.0.1>" } });
    await lab.settle();
    expect(invitesAt(lab.carrier)).toEqual([]);
    expect(invitesAt(lab.backup).map(({ uri }) => uri)).toEqual([expect.stringContaining("5550111")]);
  });
});

it("probes each address of a plan's NAPs, and leaves their health alone", async () => {
  const lab = await startLab();
  const plan = planOf([TRUNK, withNap("carrier", { alternate_proxies: ["127.0.0.1:6999", "nowhere.test:5060"] })]);
  const probing = lab.gateway.probe({ ...plan, naps: plan.naps.filter(({ name }) => name === "carrier") });
  await lab.settle();
  lab.carrier.pickUp(lab.carrier.take("OPTIONS")).respond(200);
  lab.advance(3000);
  expect(await probing).toMatchObject([
    { nap: "carrier", address: "127.0.0.1:6002", answered: true, status: 200 },
    { address: "127.0.0.1:6999", answered: false, problem: "no answer" },
    { address: "nowhere.test", answered: false, problem: "its name has no address" },
  ]);
  expect(lab.leftovers()).toBe(0);
});

describe("the judge, in a seeded simulation", () => {
  /** Half are answered. The others are busy, or fail in three ways. */
  function ordinary(random) {
    const draw = random();
    const setup = 300 - 1500 * Math.log(1 - random());
    if (draw < 0.5) return { result: "answered", setup, isShort: draw < 0.05 };
    if (draw < 0.8) return { result: "unanswered", setup };
    return { result: ["number", "unavailable", "timeout"][Math.floor(random() * 3)] };
  }

  /** Calls come from one NAP and go to one of two. Returns the verdict, and how many calls the canary had. */
  function run(seed, { percent, calls, canary = ordinary, baseline = ordinary }) {
    const random = seededRandom(seed);
    const comparison = new Comparison();
    const place = (side) => {
      const { result, setup, isShort } = (side === "canary" ? canary : baseline)(random);
      for (const [nap, direction] of [
        ["pbx", "incoming"],
        [random() < 0.5 ? "a" : "b", "outgoing"],
      ]) {
        const observation = comparison.begin(side, nap, direction, 0);
        comparison.settle(observation, result, setup, 0);
        if (isShort) comparison.markShort(observation);
      }
    };
    if (percent === 100) for (let at = 0; at < 200; at++) place("baseline");
    let taken = 0;
    for (let at = 0; at < calls && !comparison.verdict; at++) {
      const isCanary = random() * 100 < percent;
      if (isCanary) taken++;
      place(isCanary ? "canary" : "baseline");
    }
    return { ...comparison.review(0, true).verdict, taken };
  }
  const RUNS = Number(process.env.CANARY_RUNS ?? 200);
  const runs = (terms, count = RUNS) => Array.from({ length: count }, (_, seed) => run(seed, terms));

  it.each([
    [10, 1000],
    [50, 400],
    [100, 200],
  ])("reverts an unchanged plan at 50%% ASR in under 1%% of runs (%i%%, %i calls)", (percent, calls) => {
    const reverted = runs({ percent, calls }).filter(({ outcome }) => outcome === "worse").length;
    if (process.env.CANARY_RUNS) process.stdout.write(`${percent}%: ${reverted} of ${RUNS} reverted\n`);
    expect(reverted / RUNS).toBeLessThan(0.01);
  });

  it.each([10, 50, 90, 100])("reverts a plan that fails every call within 30 of its calls (%i%%)", (percent) => {
    const taken = runs({ percent, calls: 2000, canary: () => ({ result: "unanswered" }) }).map((each) => each.taken);
    if (process.env.CANARY_RUNS) process.stdout.write(`${percent}%: at most ${Math.max(...taken)} calls\n`);
    expect(Math.max(...taken)).toBeLessThanOrEqual(30);
  });

  it.each([
    ["to ring", (call) => ({ ...call, setup: call.setup && call.setup + 6000 })],
    ["very short", (call) => ({ ...call, isShort: call.result === "answered" })],
    ["failed for their media", (call) => (call.result === "unanswered" ? { result: "media" } : call)],
  ])("finds calls that fare worse at the same ASR: %s", (words, change) => {
    const [{ reason }] = runs({ percent: 20, calls: 1000, canary: (random) => change(ordinary(random)) }, 1);
    expect(reason).toContain(words);
  });

  it("takes neither a mended trunk nor a small shift in set-up time for worse", () => {
    const mended = { percent: 50, calls: 1000, baseline: () => ({ result: "timeout" }) };
    const ringing = (setup) => () => ({ result: "answered", setup });
    const shifted = { percent: 50, calls: 1000, baseline: ringing(950), canary: ringing(1050) };
    expect([run(1, mended).outcome, run(1, shifted).outcome]).toEqual(["no_worse", "no_worse"]);
  });

  it("is not misled by failures ending sooner than answers come", () => {
    const comparison = new Comparison();
    const calls = Array.from({ length: 200 }, () => comparison.begin("canary", "pbx", "incoming", 0));
    for (const [parity, result] of [
      [0, "unanswered"],
      [1, "answered"],
    ])
      calls.forEach((call, at) => at % 2 === parity && comparison.settle(call, result, undefined, 0));
    expect(comparison.review(0, false)).toMatchObject({ verdict: undefined, series: [{ canary: { calls: 200 } }, {}] });
  });
});
