import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { replay } from "../../src/deploy/replay.js";
import { parseCallLine } from "../../src/history/call-line.js";
import { partiesOf, recordOf } from "../../src/history/call-record.js";
import { rowOf } from "../../src/history/call-row.js";
import { spoolFolder } from "../../src/history/segments.js";
import { openRouter } from "../../src/routing/router.js";
import { impactOfEdit, linesOf } from "../impact/support.js";
import { ANCHORED, startMediaLab } from "../media/support/calls.js";
import { converse, forkScenarios, ringBoth, ringingAt, TOGETHER } from "../media/support/forking.js";
import { Phone } from "../media/support/phone.js";
import { files, routerOf } from "../routing/support.js";
import { Lab, startLab, TRUNK, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, sdp } from "../support/peer.js";
import { LOCAL, phoneOf, withDomains } from "../support/phones.js";
import { eventually } from "../support/resources.js";
import { faultsOf, napAt, planOf, simulatorOf } from "../support/tree.js";

const ELSEWHERE = 'SIP;cause=200;text="Call completed elsewhere"';

/** Routes r1, r2 and so on, in that order, each to a NAP of its own: n1 at port 7001, and so on. */
function table(groups, settings = {}) {
  const each = (entryOf) => Object.fromEntries(groups.map((group, at) => entryOf(at + 1, String(group))));
  const routeOf = (n, fork_group) => ({
    nap: "pbx",
    called: "/^5/",
    remapped_nap: `n${n}`,
    custom_attributes: { priority: String(10 + n), fork_group },
  });
  return {
    ...withGateway({ route_forking: true, ...settings }),
    route_columns: { fork_group: { type: "text" } },
    naps: each((n) => [`n${n}`, napAt(7000 + n)]),
    routes: each((n, group) => [`r${n}`, routeOf(n, group)]),
  };
}
const regrouped = (groups) => ({ routes: table(groups).routes });
const NO_TRUNK = { routes: { out: { called: "none" } } };

/** `rung` takes the INVITEs that have come, by the number of their NAP. */
async function forkLab(groups, bodies = [], lab = new Lab()) {
  const peers = groups.map((_, at) => lab.peer(7001 + at));
  await lab.start(table(groups), NO_TRUNK, ...bodies);
  function rung() {
    const invites = peers.map((peer) => peer.inbox.splice(0).find(({ method }) => method === "INVITE"));
    return Object.fromEntries(invites.flatMap((invite, at) => (invite ? [[at + 1, peers[at].pickUp(invite)]] : [])));
  }
  return Object.assign(lab, { peers, rung });
}
const numbersOf = (rung) => Object.keys(rung).map(Number);

describe("a user's phones", () => {
  async function twoPhones(forking) {
    const lab = await startLab(withDomains({ office: LOCAL }), withProfile({ forking }));
    const phones = [7001, 7002].map((port) => phoneOf(lab, "bob", port));
    for (const phone of phones) phone.logIn({ Contact: `<sip:bob@127.0.0.1:${phone.port}>`, Expires: 3600 });
    return { lab, phones, caller: lab.pbx.dial("bob") };
  }

  it("ring in turn by default", async () => {
    const { phones } = await twoPhones("off");
    expect(phones.map((phone) => phone.drain())).toEqual([[], ["INVITE"]]);
  });

  it("all ring with forking parallel, and the older answers though the newer is busy", async () => {
    const { lab, phones, caller } = await twoPhones("parallel");
    const [older, newer] = phones.map((phone) => phone.pickUp());
    newer.respond(486);
    older.respond(200, { body: ANSWER });
    expect(caller.take(200).body).toContain("m=audio 5000 ");
    expect(lab.pbx.drain()).toEqual([]);
  });

  it("are told that the call was answered elsewhere, but not if the caller gave up", async () => {
    const { lab, phones, caller } = await twoPhones("parallel");
    const missed = phones.map((phone) => phone.pickUp());
    for (const each of missed) each.respond(180);
    caller.cancel();
    expect(missed.map((each) => each.take("CANCEL").get("reason"))).not.toContain(ELSEWHERE);

    lab.pbx.dial("bob");
    const [older, newer] = phones.map((phone) => phone.pickUp());
    older.respond(180);
    newer.respond(200, { body: ANSWER });
    expect(older.take("CANCEL").all("reason")).toEqual([ELSEWHERE]);
  });
});

describe("fork groups", () => {
  it.each([
    ["1,1,2,2", "12 34"],
    ["2,1,1,1", "1"],
    ["1,2,1,1", "134 2"],
    ["1,3,2,1", "14 2"],
    [",1,,1", "1 24 3"],
  ])("of %s ring as %s", async (groups, expected) => {
    const lab = await forkLab(groups.split(","));
    lab.pbx.dial();
    const rounds = [];
    for (let rung = lab.rung(); numbersOf(rung).length > 0; rung = lab.rung()) {
      rounds.push(numbersOf(rung).join(""));
      for (const party of Object.values(rung)) party.respond(503);
    }
    expect([rounds.join(" "), lab.pbx.drain()]).toEqual([expected, [503]]);

    const { attempts } = await simulatorOf(table(groups.split(",")))("555");
    const inTier = (tier) => attempts.flatMap((each) => (each.tier === tier ? each.nap.slice(1) : [])).join("");
    expect(rounds.map((_, tier) => inTier(tier))).toEqual(rounds);
    expect(attempts).toHaveLength(rounds.join("").length);
  });

  it("go by their numbers among routes that tie", async () => {
    const tied = { custom_attributes: { priority: "1" } };
    const decide = await routerOf([table([2, "", 1]), { routes: { r1: tied, r2: tied, r3: tied } }]);
    for (let draw = 0; draw < 20; draw++)
      expect((await decide()).attempts.map(({ call }) => call.nap)).toEqual(["n3", "n1", "n2"]);
  });

  it("are an ordinary column without route_forking, whatever they hold", async () => {
    const off = withGateway({ route_forking: false });
    const lab = await forkLab([1, 1], [off]);
    lab.pbx.dial();
    expect(numbersOf(lab.rung())).toEqual([1]);
    const { errors, warnings } = await faultsOf(table(["sales", 1]), off);
    expect(errors).toEqual([]);
    expect(warnings).toContain("gateways/gateway: fork_group rings no routes together without route_forking");
  });

  it.each(["sales", "-1", "1,2", "1.5"])("refuse the value %s", async (value) => {
    expect((await faultsOf(table([value]))).errors).toEqual([expect.stringContaining(`"${value}" must be a whole`)]);
  });

  it("warn of settings that have no effect", async () => {
    const onNap = { nap_columns_values: { n1: { fork_group: "1" } } };
    const { warnings } = await faultsOf(table([""]), withProfile({ forking: "parallel" }), onNap);
    for (const words of ["route_forking has no effect", "no leg to a registered phone", "not on NAPs"])
      expect(warnings).toContainEqual(expect.stringContaining(words));
    const used = await faultsOf(TRUNK, withDomains({ office: LOCAL }), withProfile({ forking: "parallel" }));
    expect(used.warnings.join()).not.toContain("forking");
  });

  it("count as one of maximum_attempts each", async () => {
    const lab = await forkLab([1, 1, 1, 2, 2, 3], [withGateway({ maximum_attempts: 2 })]);
    lab.pbx.dial();
    for (const party of Object.values(lab.rung())) party.respond(503);
    const second = lab.rung();
    for (const party of Object.values(second)) party.respond(503);
    expect([numbersOf(second), lab.rung(), lab.pbx.drain()]).toEqual([[4, 5], {}, [503]]);
    const { attempts, explanation } = await simulatorOf(table([1, 1, 1, 2, 2, 3], { maximum_attempts: 2 }))("555");
    expect(attempts.map((attempt) => attempt.fork_group)).toEqual([1, 1, 1, 2, 2]);
    expect(explanation).toContain(
      'Attempt 2 rings together: the route "r4", to "555" on "n4"; the route "r5", to "555" on "n5"',
    );
  });

  it("ring 20 branches at a time, and the next when one fails", async () => {
    const lab = await forkLab(Array(22).fill(1));
    lab.pbx.dial();
    const rung = lab.rung();
    expect(numbersOf(rung)).toHaveLength(20);
    rung[3].respond(486);
    expect(numbersOf(lab.rung())).toEqual([21]);
  });

  it("share the caller's Max-Breadth, so that a loop does not double at each turn", async () => {
    const lab = await forkLab([1, 1, 1]);
    const breadths = (rung) => Object.values(rung).map(({ invite }) => invite.get("max-breadth"));
    lab.pbx.dial();
    expect(breadths(lab.rung())).toEqual(["20", "20", "20"]);
    lab.pbx.dial("555", { headers: { "Max-Breadth": 1 } });
    const rung = lab.rung();
    expect(breadths(rung)).toEqual(["1"]);
    rung[1].respond(483);
    expect([lab.rung(), lab.pbx.drain()]).toEqual([{}, [483]]);
  });

  it("leave out a branch whose NAP is full, and give its place back when it loses", async () => {
    const limit = withNap("n1", {}, { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 1 } });
    const lab = await forkLab([1, 1], [limit]);
    lab.pbx.dial();
    const first = lab.rung();
    lab.pbx.dial();
    expect(numbersOf(lab.rung())).toEqual([2]);
    first[2].respond(200, { body: ANSWER });
    lab.pbx.dial();
    expect(numbersOf(lab.rung())).toEqual([1, 2]);
  });

  it.each([
    ["is given up if none of its branches rings", 100, [3]],
    ["keeps a slow branch while another rings", 180, []],
  ])("a group %s", async (_, status, next) => {
    const lab = await forkLab([1, 1, 2]);
    lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(status);
    rung[2].respond(100);
    lab.advance(5001);
    expect(lab.peers[1].drain()).toEqual(next.length > 0 ? ["CANCEL"] : []);
    expect(numbersOf(lab.rung())).toEqual(next);
  });
});

it("forks a transfer, and joins the branch that answers", async () => {
  const lab = await forkLab([1, 1], [withProfile({ transfer_mode: "local" }), { routes: { out: { called: "777" } } }]);
  const { caller, callee } = lab.connect({ called: "777" });
  caller.request("REFER", { headers: { "Refer-To": "<sip:555@gateway>" } });
  const rung = lab.rung();
  rung[1].respond(180);
  rung[2].respond(200, { body: sdp(5002) });
  expect(rung[1].take("CANCEL").get("reason")).toBe(ELSEWHERE);
  expect(callee.accept("INVITE", { body: ANSWER }).body).toContain("m=audio 5002 ");
  expect(rung[2].take("ACK").body).toContain("m=audio 5000 ");
});

describe("branches that fail", () => {
  it.each([
    [[486, 503], 486],
    [[503, 404], 404],
    [[404, 486, 480], 486],
    [[486, 484], 484],
    [[408, 403], 403],
    [[500, 503], 500],
    [[486, 603], 603],
    [[302, 500], 500],
  ])("with %j give the caller %i", async (statuses, best) => {
    for (const order of [statuses, statuses.toReversed()]) {
      const lab = await forkLab(Array(order.length).fill(1), [withProfile({ redirect_mode: "refuse" })]);
      const caller = lab.pbx.dial();
      for (const [at, party] of Object.values(lab.rung()).entries()) party.respond(order[at]);
      caller.take(best);
      caller.ack();
      expect(lab.leftovers()).toBe(0);
    }
  });

  it("do not go on to the next group if one of them was busy", async () => {
    const lab = await forkLab([1, 1, 2]);
    lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(486);
    rung[2].respond(503);
    expect([lab.rung(), lab.pbx.drain()]).toEqual([{}, [486]]);
  });

  it("end the others with a 6xx, unless a mapping says to continue", async () => {
    const lab = await forkLab([1, 1, 2]);
    lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(100);
    rung[2].respond(603);
    expect(rung[1].take("CANCEL").all("reason")).toEqual(["SIP;cause=603"]);
    expect([lab.rung(), lab.pbx.drain()]).toEqual([{}, [603]]);

    const mapping = withProfile({ reason_cause_mapping: [{ cause: "603", route_retry: "continue" }] });
    await lab.activate(table([1, 1, 2]), NO_TRUNK, mapping);
    lab.pbx.dial();
    const again = lab.rung();
    again[2].respond(603);
    again[1].respond(200, { body: ANSWER });
    expect(lab.pbx.drain()).toEqual([200]);
  });

  it("yield to an answer that was waiting behind their 6xx", async () => {
    const lab = new Lab();
    lab.behaviours.push({ name: "slow", on: ({ type }) => (type === "ended" ? Promise.resolve() : undefined) });
    await forkLab([1, 1], [], lab);
    const caller = lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(603);
    rung[2].respond(200, { body: ANSWER });
    await caller.next(200);
  });

  it("have their redirection followed while the others ring", async () => {
    const lab = await forkLab([1, 1], [{ routes: { out: { called: "777" } } }]);
    const caller = lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(100);
    rung[2].respond(302, { headers: { Contact: "<sip:777@elsewhere.test>" } });
    (await lab.carrier.nextCall()).respond(200, { body: ANSWER });
    caller.take(200);
    expect(rung[1].take("CANCEL").get("reason")).toBe(ELSEWHERE);
  });
});

describe("a branch that loses", () => {
  async function historyOf(lab) {
    await lab.stop();
    const folder = spoolFolder(lab.data, "spool");
    const text = await eventually(() => readFileSync(join(folder, readdirSync(folder)[0]), "utf8").trim());
    return { ...rowOf(text, "").row, ...recordOf(parseCallLine(text), "") };
  }

  it("does not lower its NAP's ASR, as one that fails does", async () => {
    const lab = await forkLab([1, 1, 1]);
    for (const winner of [1, 2]) {
      lab.pbx.dial();
      const rung = lab.rung();
      if (winner === 2) rung[3].respond(503);
      rung[winner].respond(200, { body: ANSWER });
    }
    const asrOf = (nap) => lab.nap(nap).asr_stats_outgoing_struct.global_asr_percent;
    expect(["n1", "n2", "n3"].map(asrOf)).toEqual([100, 100, 0]);
  });

  it("is no failure to a canary", async () => {
    const lab = await forkLab([1, 1, 1]);
    const plan = planOf([TRUNK, table([1, 1, 1]), NO_TRUNK]);
    await (await lab.gateway.prepareCanary({ plan, percent: 100 })).commit();
    lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(180);
    rung[3].respond(200, { body: ANSWER });
    lab.pbx.dial();
    lab.rung()[2].respond(200, { body: ANSWER });
    const { series } = lab.gateway.reviewCanary(false);
    const figuresOf = (name) => series.find(({ nap }) => nap === name).canary;
    expect(["n1", "n2", "n3"].map(figuresOf)).toMatchObject(Array(3).fill({ calls: 1, results: { answered: 1 } }));
  });

  it("is not the call's carrier, nor its cost, even if its answer came right behind the winner's", async () => {
    const lab = new Lab();
    lab.behaviours.push({ name: "slow", on: ({ type }) => (type === "progress" ? Promise.resolve() : undefined) });
    const decks = files("rate_decks", { dear: "prefix,rate\n5,0.60\n", cheap: "prefix,rate\n5,0.06\n" });
    const rates = { naps: { n1: { rates: { cost: "dear" } }, n2: { rates: { cost: "cheap" } } } };
    await forkLab([1, 1, 1], [decks, rates], lab);
    const caller = lab.pbx.dial("555", { headers: { Supported: "100rel" } });
    const rung = lab.rung();
    rung[2].respond(183, { body: ANSWER });
    rung[2].respond(200, { body: ANSWER });
    rung[1].respond(200, { body: ANSWER });
    // The caller's 200 waits for this PRACK, so it is still unanswered when the second answer has its turn.
    const early = await caller.next(183);
    await lab.settle();
    caller.request("PRACK", { headers: { RAck: `${early.get("rseq")} 1 INVITE` } });
    caller.take(200);
    await caller.next(200);
    caller.ack();
    lab.advance(60_000);
    caller.request("BYE");
    const call = await historyOf(lab);
    expect(call).toMatchObject({ outgoing_nap: "n2", route: "r2", passed_naps: undefined });
    const { first } = partiesOf(parseCallLine(call.line));
    expect([Number(call.cost), Number(first.cost)]).toEqual([0.06, 0.06]);
    const lost = "non_selected_user_clearing";
    expect(call.attempts.map(({ cause }) => cause === lost)).toEqual([true, false, true]);
  });

  it("leaves a call that fails under the branch whose failure the caller got", async () => {
    const lab = await forkLab([1, 1]);
    lab.pbx.dial();
    const rung = lab.rung();
    rung[1].respond(486);
    rung[2].respond(503);
    expect(await historyOf(lab)).toMatchObject({ outgoing_nap: "n1", cause_code: 486, passed_naps: "n2" });
  });

  it("has an offer in its late 200 declined, if the INVITE had none", async () => {
    const lab = await forkLab([1, 1]);
    lab.pbx.dial("555", { body: "" });
    const rung = lab.rung();
    rung[1].respond(200, { body: ANSWER });
    rung[2].respond(200, { body: sdp(5002) });
    expect(rung[2].take("ACK").body).toContain("m=audio 0 ");
    rung[2].take("BYE");
  });
});

describe("proofs", () => {
  const impactOf = (before, after) => impactOfEdit(table(before), regrouped(after));

  it.each([
    [["", ""], [1, 1], "moved", "went to n1, and now goes to n1 and n2 together"],
    [[1, 2, 3], [1, 2, 2], "fallback", "still goes to n1, but fell back to n2, then n3, and now to n2 and n3"],
    [[1, 2], [2, 1], "fallback", "still goes to n1, but fell back to n2, and now to nothing"],
    [[3, 1, 1], [3, 1, 2], "fallback", "went to n2 and n3 together, and now goes to n2, while n1 cannot be reached"],
  ])("find a change from the groups %j to %j", async (before, after, kind, words) => {
    const impact = await impactOf(before, after);
    expect(linesOf(impact)).toEqual([expect.stringContaining(words)]);
    expect(impact).toMatchObject({ complete: true, changes: [{ kind }] });
  });

  it("tell a fork from a tie, and find that route_forking is switched on", async () => {
    const tie = { routes: { r2: { custom_attributes: { priority: "11" } } } };
    const on = withGateway({ route_forking: true });
    const { changes } = await impactOfEdit([table([1, 1], { route_forking: false }), tie], on);
    expect(changes).toMatchObject([{ kind: "moved", after: { attempts: [{ fork_group: 1 }, { fork_group: 1 }] } }]);
  });

  it("count in a replay the calls whose tie has become a fork", async () => {
    const tie = { routes: { r2: { custom_attributes: { priority: "11" } } } };
    const [before, after] = [false, true].map((route_forking) => ({
      plan: planOf([TRUNK, NO_TRUNK, table([1, 1], { route_forking }), tie]),
    }));
    const validator = { withRouter: async ({ plan }, use) => use(await openRouter(plan.routing, [])) };
    const { changes } = await replay(validator, before, after, [[0, { nap: "pbx", called: "555", calling: "" }, {}]]);
    expect(changes).toMatchObject([{ kind: "moved", count: 1 }]);
  });

  it("take other numbers for the same groups as no change, unless there are too many NAPs to know", async () => {
    expect(await impactOf([1, 1, 2], [5, 5, 7])).toMatchObject({ complete: true, changes: [] });
    expect(await impactOf(Array(7).fill(1), Array(7).fill(2))).toMatchObject({ complete: false, changes: [] });
  });

  it("do not vouch for a change to the forking of phones", async () => {
    const impact = await impactOfEdit([TRUNK, withDomains({ office: LOCAL })], withProfile({ forking: "parallel" }));
    expect(impact.unproven).toMatchObject([{ message: expect.stringContaining("phones ring together") }]);
  });

  it("hold route rules against every branch, and against a group that only an outage brings out", async () => {
    const never = { route_rules: { rule: { never: { naps: ["n2"] } } } };
    for (const groups of ["11", "21"]) expect((await faultsOf(table([...groups]), never)).errors).toHaveLength(1);
    const spare = { route_rules: { rule: { when: { naps: ["pbx"], called: "555" }, minimum_naps: 2 } } };
    expect((await faultsOf(table([1, 1], { maximum_attempts: 1 }), spare)).errors).toEqual([]);
    expect((await faultsOf(table([2, 1]), spare)).errors).toHaveLength(1);
  });

  it.each([
    [[1, 1], { rings_together: ["r2", "r1"] }, undefined],
    [
      [1, 2],
      { rings_together: ["r2", "r1"] },
      'expected "r1" and "r2" to ring together, but the call first rings "r1"',
    ],
    [[1, 1], { nap: "n1" }, 'expected nap "n1", but the route "r2" rings too and gives "n2"'],
  ])("test the groups %j for %j", async (groups, expectation, message) => {
    const route_tests = { test: { call_params: { nap: "pbx", called: "555" }, expect: expectation } };
    expect((await faultsOf(table(groups), { route_tests })).errors).toEqual(
      message ? [`route_tests/test: ${message}`] : [],
    );
  });
});

describe("audio on the direct path", () => {
  forkScenarios(startMediaLab);

  it("reaches a winner that comes after the caller has had all the early dialogs that it may", async () => {
    const lab = await forkLab(Array(34).fill(1));
    const caller = lab.pbx.dial();
    const parties = Object.values(lab.rung());
    for (let at = 0; at < 33; at++) {
      parties[at].respond(183, { body: sdp(5000 + 2 * at) });
      parties[at].respond(480);
      parties.push(...Object.values(lab.rung()));
    }
    lab.pbx.drain();
    parties[33].respond(200, { body: sdp(6000) });
    caller.take(200);
    caller.ack();
    expect(caller.take("INVITE").body).toContain("m=audio 6000 ");
  });
});

describe("audio in the embedded engine", () => {
  forkScenarios((...bodies) => startMediaLab(ANCHORED, ...bodies));

  it("records the call as the winner's route asks", async () => {
    const lab = await startMediaLab(TOGETHER, { routes: { out: { custom_attributes: { record_legs: "both" } } } });
    const { caller, first } = await ringBoth(lab);
    first.respond(200, { body: first.phone.sdp() });
    await caller.next(200);
    await eventually(() => expect(lab.nap("carrier").inst_outgoing_file_recordings).toBe(1));
  });

  it("follows the UPDATE of a branch that the caller has not heard", async () => {
    const { alice, caller, first, second } = await ringBoth(await startMediaLab(ANCHORED, TOGETHER));
    first.respond(183, { body: first.phone.sdp() });
    second.respond(183, { body: second.phone.sdp(), headers: { Require: "100rel", RSeq: 1 } });
    second.accept("PRACK");
    await caller.next(183);
    const moved = await Phone.open();
    second.request("UPDATE", { body: moved.sdp({ origin: "alice 1 2" }) });
    moved.aim(await second.next(200));
    await caller.next(183);
    second.respond(200);
    await converse(alice.aim(await caller.next(200)), moved);
  });

  const anchoring = (nap) => ({
    profiles: { far: { media_mode: "anchored" } },
    naps: { [nap]: { default_profile: "far" } },
  });

  it("carries a direct branch too, if a later one of its group is anchored", async () => {
    const lab = await startMediaLab(TOGETHER, anchoring("backup"));
    const { alice, caller, first } = await ringBoth(lab);
    first.respond(200, { body: first.phone.sdp() });
    await converse(alice.aim(await caller.next(200)), first.phone);
    expect(lab.carrier.drain()).toEqual(["ACK"]);
  });

  it("dials a direct branch again, if another is redirected to an anchored NAP", async () => {
    const lab = await startMediaLab(table([1, 1]), anchoring("carrier"), { routes: { out: { called: "777" } } });
    const [one, other] = [lab.peer(7001), lab.peer(7002)];
    const alice = await Phone.open();
    const caller = lab.pbx.dial("555", { body: alice.sdp() });
    const direct = await one.nextCall();
    direct.respond(100);
    (await other.nextCall()).respond(302, { headers: { Contact: "<sip:777@elsewhere.test>" } });
    direct.respond(200, { to: await direct.next("CANCEL") });
    const again = await ringingAt(one);
    again.respond(200, { body: again.phone.sdp() });
    await converse(alice.aim(await caller.next(200)), again.phone);
  });
});
