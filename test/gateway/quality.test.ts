import { describe, expect, it } from "@jest/globals";
import { napSchema } from "../../schemas/nap.js";
import { isBareHeader, readRouteRows } from "../../src/csv/routes.js";
import { checkSharedParts } from "../../src/deploy/canary/shared-parts.js";
import { figuresOf } from "../../src/gateway/quality/figures.js";
import { QualityWatch } from "../../src/gateway/quality/watch.js";
import { RoundTrip } from "../../src/media/embedded/round-trip.js";
import { complete } from "../../src/tree/values.js";
import { built, compared, impactOfEdit, linesOf } from "../impact/support.js";
import { ANCHORED, startMediaLab } from "../media/support/calls.js";
import { Phone } from "../media/support/phone.js";
import { gateway, napsOf, routerOf, to } from "../routing/support.js";
import { error, filters, finds, warning } from "../support/findings.js";
import { startLab, WITH_BACKUP, withNap } from "../support/lab.js";
import { exampleOf } from "../support/manual.js";
import { textRecords } from "../support/records.js";
import { eventually } from "../support/resources.js";
import { faultsOf, napAt } from "../support/tree.js";

const MINUTE = 60_000;
const FILTER = filters("quality_routing");
const withQuality = (quality, name = "carrier") => ({ naps: { [name]: { quality } } });
const LOSS = withQuality({ maximum_loss_percent: 5 });
const BOTH = { routes: { a: to("carrier", { priority: "1" }), b: to("backup", { priority: "2" }) } };

describe("judging a NAP", () => {
  function watchOf(quality) {
    const watch = new QualityWatch(complete(napSchema, { quality }).quality);
    const after = (figures, now = 0, began = now) => {
      watch.add(figures, began, now);
      return watch.status(now).state;
    };
    return {
      watch,
      after,
      losing: (percents, now = 0) => percents.map((loss_percent) => after({ loss_percent }, now)),
    };
  }

  it("waits for minimum_calls, and recovers only well inside the threshold", () => {
    const { watch, losing } = watchOf({ maximum_loss_percent: 5 });
    expect(losing([9, 9, 9, 0, 0, 0])).toEqual(["unknown", "unknown", "poor", "poor", "poor", "poor"]);
    expect(watch.status(0).problem).toBe("its packet loss is 4.5%, above 4%, which it must reach to recover");
    expect(losing([0, 9])).toEqual(["good", "good"]);
  });

  it.each([
    [{ maximum_round_trip: "250 milliseconds" }, "round_trip_ms", 250, 252, 98, "good"],
    [{ minimum_mos: 3.6 }, "mos", 3.6, 3.5, 4.1, "poor"],
    [{ minimum_mos: 3.6 }, "mos", 3.6, 3.5, 4.2, "good"],
  ])("judges %j", (quality, figure, limit, past, better, state) => {
    const { after } = watchOf({ ...quality, minimum_calls: 1 });
    expect([limit, past, better].map((value) => after({ [figure]: value }))).toEqual(["good", "poor", state]);
  });

  it("counts the calls of each figure apart", () => {
    const { after, losing } = watchOf({ maximum_loss_percent: 5, maximum_round_trip: "100 milliseconds" });
    losing([0, 0, 0]);
    expect(after({ loss_percent: 0, round_trip_ms: 900 })).toBe("good");
  });

  it("retries after a time without a poor call, and judges by the calls since", () => {
    const { watch, after, losing } = watchOf({ maximum_loss_percent: 5 });
    losing([50, 50, 50]);
    losing([50], 4 * MINUTE);
    losing([0], 8 * MINUTE);
    expect(watch.status(9 * MINUTE - 1).state).toBe("poor");
    expect(watch.status(9 * MINUTE)).toMatchObject({ state: "retrying", call_cnt: 0, loss_percent: undefined });
    expect(after({ loss_percent: 99 }, 10 * MINUTE, 8 * MINUTE)).toBe("retrying");
    expect(losing([4.5, 4.5, 4.5], 10 * MINUTE)).toEqual(["retrying", "retrying", "good"]);
    expect(losing([50], 11 * MINUTE)).toEqual(["poor"]);
    expect(watch.status(30 * MINUTE).state).toBe("retrying");
    expect(watch.status(31 * MINUTE)).toMatchObject({ state: "unknown", problem: undefined });
  });

  it("forgets calls past the window, and past the last hundred", () => {
    const { watch, losing } = watchOf({ maximum_loss_percent: 5 });
    losing([...Array(500).fill(1), ...Array(100).fill(2)]);
    expect(watch.status(15 * MINUTE - 1)).toMatchObject({ state: "good", call_cnt: 100, loss_percent: 2 });
    expect(watch.status(15 * MINUTE)).toMatchObject({ state: "unknown", call_cnt: 0 });
  });
});

describe("the figures of a leg", () => {
  const CLEAN = { receivedPackets: 1000, lostPackets: 0, sentPackets: 1000 };

  it.each([
    ["what we miss", { ...CLEAN, receivedPackets: 950, duplicatePackets: 50, lostPackets: 100 }, {}, 10],
    ["what it reports", { ...CLEAN, remoteLostPackets: 200 }, {}, 20],
    ["not what the caller lost", { ...CLEAN, remoteLostPackets: 200 }, { lostPackets: 180 }, 2],
    ["its report through rtpengine", { receivedPackets: 9, remoteLostPackets: 30 }, { receivedPackets: 1000 }, 3],
    ["no more than all", { ...CLEAN, remoteLostPackets: 8_000_000 }, {}, 100],
    ["unknown on a short call", { receivedPackets: 20, lostPackets: 20 }, {}, undefined],
  ])("loss is %s", (_name, leg, other, loss) => expect(figuresOf(leg, other).loss_percent).toBe(loss));

  const senderReport = (stamp) => Buffer.from(`80c80006000000010000${stamp}0000`, "hex");
  function tripOf(stamps, lastSenderReport, arrival) {
    const trip = new RoundTrip();
    for (const stamp of stamps) trip.noteSent(senderReport(stamp), 1000);
    trip.noteReport({ lastSenderReport, delay: 0x0005_4000 }, 1000 + arrival);
    return trip.milliseconds;
  }

  it("gives the round trip of RFC 3550's figure 2", () => expect(tripOf(["b7052000"], 0xb705_2000, 11_375)).toBe(6125));

  it("gives none for a report on nothing, on what was never sent, on twins, or from the future", () => {
    expect(tripOf(["00000000"], 0, 6000)).toBeUndefined();
    expect(tripOf(["00000001"], 2, 6000)).toBeUndefined();
    expect(tripOf(["00000001", "00000001"], 1, 6000)).toBeUndefined();
    expect(tripOf(["00000001"], 1, 5000)).toBeUndefined();
    expect(tripOf(["00000001"], 1, 5245)).toBe(0);
  });
});

describe("the filter quality_routing", () => {
  const POOR = { nap_list: [{ name: "carrier", quality_state: "poor" }] };

  it("passes over one address that is unreachable and one that is poor, as in the Mediant's manual", async () => {
    const quality = { maximum_loss_percent: 20, maximum_round_trip: "250 milliseconds" };
    const names = ["68", "70", "72"];
    const each = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
    const decide = await routerOf([
      FILTER,
      { naps: each((name) => napAt(5060, { proxy_address: `10.33.45.${name}` }, { quality })) },
      { routes: each((name) => to(name, { priority: name }, { called: "/^40/" })) },
    ]);
    const nap_list = [
      { name: "68", availability_percent: 0 },
      { name: "70", quality_round_trip_ms: 300 },
      { name: "72", quality_round_trip_ms: 250, quality_loss_percent: 20 },
    ];
    const decision = await decide("4012", { nap_list });
    expect(napsOf(decision)).toEqual(["72", "70"]);
    expect(decision.explanation).toContain(
      'Route "70" goes last: "70" has poor quality (its round-trip delay is 300 ms, above 250 ms)',
    );
    expect(napsOf(await decide("4012"))).toEqual(names);
  });

  it("outranks the script, but leaves an emergency call alone", async () => {
    const settings = gateway({ routing_script: "route_priority_routing", emergency_numbers: ["112"] });
    const decide = await routerOf([FILTER, LOSS, BOTH, settings]);
    expect(napsOf(await decide("1", POOR))).toEqual(["backup", "carrier"]);
    expect(napsOf(await decide("112", POOR))).toEqual(["carrier", "backup"]);
  });

  it("does not make a fork group be skipped", async () => {
    const groups = { routes: { a: to("carrier", { fork_group: "1" }), b: to("backup", { fork_group: "2" }) } };
    const decide = await routerOf([FILTER, LOSS, BOTH, groups, gateway({ route_forking: true })]);
    expect(napsOf(await decide("1", POOR))).toEqual(["carrier", "backup"]);
  });

  it("works as the manual says", async () => {
    const example = exampleOf("quality.md", "Try a poor carrier last");
    expect(await faultsOf(example, exampleOf("quality.md", "Schedule test calls"))).toEqual({
      errors: [],
      warnings: [],
    });
    expect((await faultsOf(example, filters())).errors).toEqual([expect.stringContaining('expected nap "backup"')]);
  });

  it("is unproven where quality could make a difference, and only there", async () => {
    const doubts = async (base, edit) =>
      (await impactOfEdit([BOTH, ...base], edit)).unproven.map((each) => each.message);
    expect(await doubts([LOSS], FILTER)).toEqual([expect.stringContaining("What quality_routing does")]);
    expect(await doubts([FILTER], LOSS)).toEqual([expect.stringContaining("quality.maximum_loss_percent")]);
    const listed = (...emergency_numbers) => gateway({ emergency_numbers });
    expect(await doubts([FILTER, LOSS, listed("112")], listed("112", "911"))).toEqual([
      expect.stringContaining("keep their place"),
    ]);
    expect(await doubts([FILTER, LOSS], { routes: { a: { called: "1" } } })).toEqual([]);
  });

  it("has thresholds that a canary does not try", () => {
    expect(checkSharedParts(built([]), built(LOSS), "s").warnings[0].message).toContain("quality thresholds");
  });
});

describe("validation", () => {
  const testing = (test_call, more = {}) => withQuality({ test_call: { called: "1", ...test_call }, ...more });
  const assuming = (status) => ({
    route_tests: { t: { call_params: { nap: "pbx", called: "1" }, nap_list: [{ name: "carrier", ...status }] } },
  });
  const FAR = { profiles: { far: { media_mode: "anchored" } } };
  const SLOW = { maximum_round_trip: "1 second" };

  finds([
    ["direct audio", [FILTER, LOSS], warning("will get no figures")],
    ["an anchored caller", [FILTER, LOSS, FAR, { naps: { pbx: { default_profile: "far" } } }]],
    ["an anchored route", [FILTER, LOSS, FAR, { routes: { any: { remapped_destination_leg_profile: "far" } } }]],
    ["test calls alone", [FILTER, LOSS, testing({})]],
    ["rare test calls", [FILTER, LOSS, testing({ interval: "1 hour" })], warning("fewer than minimum_calls")],
    ["short test calls", [FILTER, testing({ duration: "3 seconds" }, SLOW)], warning("before RTCP")],
    ["no filter", [ANCHORED, LOSS], warning("only raise an alarm")],
    ["no threshold", FILTER, warning("no NAP has a quality threshold")],
    ["a ratio", [FILTER, ANCHORED, withQuality({ maximum_loss_percent: 0.05 })], warning("not a ratio")],
    ["no MOS", [FILTER, ANCHORED, withQuality({ minimum_mos: 0.8 })], error("no MOS is below 1")],
    [
      "a later ranking",
      [ANCHORED, LOSS, filters("quality_routing", "priority_and_weight_load_balancer")],
      error("undo"),
    ],
    ["an earlier ranking", [ANCHORED, LOSS, filters("priority_and_weight_load_balancer", "quality_routing")]],
    ["an emergency number", [testing({ called: "112" }), gateway({ emergency_numbers: ["112"] })], error("emergency")],
    ["a URI to call", testing({ called: "sip:echo@carrier.example" }), error("is not one number")],
    ["no number to call", testing({ called: "", calling: "1" }), warning("without called")],
    ["a mistyped state", assuming({ quality_state: "bad" }), warning("must be one of")],
    ["a mistyped figure", assuming({ quality_loss_pct: 9 }), warning('did you mean "quality_loss_percent"')],
    ["a figure with its unit", assuming({ quality_loss_percent: "9%" }), warning("plain number")],
  ]);
});

describe("live calls", () => {
  const QUICK = withQuality({ maximum_loss_percent: 5, minimum_calls: 1 });

  /** A call on which one party loses every fifth packet. */
  async function lossyCall(lab, loser) {
    const { caller, callee, ...phones } = await lab.talk();
    phones[loser].burst(400, 76, (index) => index % 5 === 2);
    await phones[loser === "bob" ? "alice" : "bob"].receives(61);
    await lab.hangUp(caller, callee);
  }

  it("go round a lossy carrier across an activation, and come back to it", async () => {
    const bodies = [ANCHORED, WITH_BACKUP, FILTER, QUICK, withQuality({ maximum_loss_percent: 5 }, "pbx")];
    const lab = await startMediaLab(...bodies);
    await lossyCall(lab, "alice");
    expect([lab.nap("pbx").quality_struct.call_cnt, lab.nap("carrier").quality_struct.state]).toEqual([0, "unknown"]);
    await lossyCall(lab, "bob");
    await lab.activate(...bodies);
    expect(lab.nap("carrier").quality_struct).toMatchObject({ state: "poor", loss_percent: 19.74 });
    expect(lab.conditions()).toEqual(["nap_quality_poor"]);
    expect(lab.nap("backup").quality_struct).toBeUndefined();

    const caller = lab.pbx.dial("1");
    (await lab.backup.nextCall()).respond(503);
    (await lab.carrier.nextCall()).respond(486);
    await caller.next(486);
    caller.ack();
    await lab.finished();
    lab.advance(5 * MINUTE);
    for (const peer of [lab.pbx, lab.carrier, lab.backup]) peer.drain();
    await lossyCall(lab, "bob");
    expect(lab.nap("carrier").quality_struct.state).toBe("poor");
    await lab.activate(...bodies, withNap("carrier", { proxy_port: 6009 }));
    expect(lab.nap("carrier").quality_struct.state).toBe("unknown");
  });
});

describe("scheduled test calls", () => {
  const SCHEDULED = withQuality({ test_call: { called: "5550199", interval: "1 minute" } });
  const tests = (lab) => lab.nap("carrier").test_call_struct;
  const counted = (lab, count) => eventually(() => expect(tests(lab).total_cnt).toBe(count));

  it("raise an alarm when refused or silent, get records, and clear it with one good call", async () => {
    const lab = await startMediaLab(SCHEDULED);
    lab.advance(1000);
    (await lab.carrier.nextCall()).respond(404);
    await counted(lab, 1);
    lab.carrier.drain();
    expect(lab.conditions()).toEqual([]);
    lab.advance(30_000);
    await lab.activate(SCHEDULED);
    lab.advance(29_999);
    expect(lab.status().activeCalls).toBe(0);

    async function answer(count, isSilent) {
      const [callee, bob] = [await lab.carrier.nextCall(), await Phone.open()];
      callee.respond(200, { body: bob.sdp() });
      await callee.next("ACK");
      await bob.receives(1);
      if (!isSilent) bob.aim(callee.invite).burst(400, 60);
      await bob.receives(bob.packets.length + 5);
      lab.advance(15_000);
      callee.respond(200, { to: await lab.carrier.next("BYE") });
      await counted(lab, count);
    }
    lab.advance(1);
    await answer(2, true);
    expect(lab.status().conditions).toMatchObject([
      { type: "test_call_failing", message: expect.stringContaining("no audio came") },
    ]);
    expect(lab.nap("carrier").quality_struct).toMatchObject({ loss_percent: 100, mos: 1 });
    lab.advance(MINUTE);
    await answer(3, false);
    expect(lab.conditions()).toEqual([]);
    expect(tests(lab)).toMatchObject({ failed_cnt: 2, failed_in_a_row_cnt: 0 });

    await lab.activate();
    lab.advance(MINUTE);
    expect(lab.status().activeCalls).toBe(0);
    await lab.stop();
    expect(textRecords(lab.data, "END").map((record) => record.Called)).toEqual(Array(3).fill("5550199"));
  });

  it.each([
    [
      "the NAP's limit",
      { naps: { carrier: { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 1 } } } },
      /NAP/,
    ],
    ["maximum_calls", gateway({ maximum_calls: 1 }), /maximum_calls/],
    ["a lock", {}, /locked/],
  ])("wait for %s, which is no failure", async (name, body, words) => {
    const lab = await startLab(SCHEDULED, body);
    lab.connect();
    if (name === "a lock") lab.gateway.setLock({});
    lab.advance(5000);
    await lab.settle();
    expect(tests(lab)).toMatchObject({ total_cnt: 0, waiting_because: expect.stringMatching(words) });
    expect([lab.status().activeCalls, lab.nap("carrier").call_congestion]).toEqual([1, false]);
  });

  it("leave places for an operator's own", async () => {
    const naps = Array.from({ length: 7 }, (_, at) => [`n${at}`, napAt(7000 + at, {}, SCHEDULED.naps.carrier)]);
    const lab = await startMediaLab({ naps: Object.fromEntries(naps) });
    lab.advance(1000);
    expect(lab.status().activeCalls).toBe(5);
  });
});

describe("cost bands by weekday and minute", () => {
  const costing = (columns, time_zone = "UTC") => [
    gateway({ routing_script: "least_cost_routing", time_zone, average_call_duration: "10 minutes" }),
    { route_columns: Object.fromEntries(Object.keys({ cost: 0, ...columns }).map((column) => [column, {}])) },
    { routes: { a: to("carrier", { cost: "3", ...columns }), b: to("backup", { cost: "2" }) } },
  ];

  it.each([
    ["cost_mon_fri_0800_1830", "UTC", ["01-04T08:00", "01-08T18:29"], ["01-04T07:59", "01-08T18:30", "01-09T12:00"]],
    ["cost_sat_sun", "Asia/Kolkata", ["01-08T18:30", "01-10T18:29"], ["01-08T18:29", "01-10T18:30"]],
    ["cost_sun_22_6", "UTC", ["01-10T22:00", "01-11T05:59"], ["01-10T05:00", "01-11T22:00"]],
    ["cost_fri_mon", "UTC", ["01-08T00:00", "01-11T23:59"], ["01-12T00:00", "01-07T23:59"]],
    ["cost_0830_0900", "Europe/Paris", ["03-27T07:30", "03-28T06:30"], ["03-27T06:30", "03-28T07:30"]],
    [
      "cost_sun_0215_0245",
      "Europe/Paris",
      ["10-31T00:15", "10-31T01:15"],
      ["10-31T00:45", "03-28T00:15", "03-28T01:15"],
    ],
  ])("%s holds by the clocks of %s", async (column, zone, inside, outside) => {
    const decide = await routerOf(costing({ [column]: "1" }, zone));
    const first = async (time) => napsOf(await decide("1", { time: Date.parse(`2027-${time}Z`) }))[0];
    for (const time of inside) expect([time, await first(time)]).toEqual([time, "carrier"]);
    for (const time of outside) expect([time, await first(time)]).toEqual([time, "backup"]);
  });

  it("price a call by the band that it starts in, as in the Mediant's manual", async () => {
    const bands = { connection_cost_16_17: "2", cost_1600_1700: "1", connection_cost_17_18: "7", cost_1700_1800: "2" };
    const decide = await routerOf(costing(bands));
    const { explanation } = await decide("1", { time: Date.parse("2027-01-04T16:55Z") });
    expect(explanation).toContain('Route "a" has cost 12');
  });

  it("work as the manual says", async () => {
    const decide = await routerOf(exampleOf("routing.md", "Cost bands"));
    const times = ["04T06:59", "04T07:00", "09T07:00"].map((time) => Date.parse(`2027-01-${time}Z`));
    const decisions = await Promise.all(times.map((time) => decide("1", { time })));
    expect(decisions.map((decision) => napsOf(decision)[0])).toEqual(["carrier", "backup", "carrier"]);
  });

  it("are read under a spreadsheet's titles", () => {
    const titles = "Name;Cost Mon-Fri 8:00-18:30;Connection Cost Sat;Cost Centre\n";
    const [row] = readRouteRows(`${titles}a;0,5;0,1;x\n`, "name", {});
    expect(row.columns).toEqual({ cost_mon_fri_0800_1830: "0.5", connection_cost_sat: "0.1", "Cost Centre": "x" });
    expect(isBareHeader("name,cost_sat_sun,cost_0_6", {})).toBe(true);
  });

  it.each([
    ["cost_tue_0801_0802", "on Tue from 8:01 to 8:02", "2027-01-05T08:01:00.000Z"],
    ["cost_mon_wed_0800_1830", "on Mon, Tue, Wed from 8:00 to 18:30", "2027-01-04T08:00:00.000Z"],
    ["cost_sun_mon", "from Sun 0:00 to Tue 0:00", "2027-01-03T00:00:00.000Z"],
  ])("show a change of %s in the impact", async (column, words, time) => {
    const impact = await compared(built(costing({ [column]: "3" })), built(costing({ [column]: "1" })));
    expect(linesOf(impact)).toContain(`moved pbx: any number, ${words}, went to backup, and now goes to carrier`);
    expect([impact.complete, impact.changes[0].example.time]).toEqual([true, time]);
  });

  const having = (...columns) => costing(Object.fromEntries(columns.map((column) => [column, "1"])));
  finds([
    ["bands that meet", having("cost_mon_fri_0800_1830", "cost_mon_fri_1830_0800", "cost_sat_0800_2400", "cost_sun")],
    ["a rate and a fee at one time", having("cost_sat", "connection_cost_sat")],
    [
      "bands of different routes",
      [...having("cost_sat"), { routes: { b: to("backup", { cost_sat_sun: "1" }) } }],
      warning("not declared"),
    ],
    ["a night that runs into a band", having("cost_sun_2200_0600", "cost_mon"), error("such as on Mon at 0:00")],
    ["a day over hours", having("cost_8_20", "cost_sat"), error("overlap")],
    ["a minute that no hour has", having("cost_mon_0860_0900"), error("a time that no day has")],
    ["a day in full", having("cost_saturday"), warning("is not read as a cost band")],
    ["a rate in words", costing({ cost_sat: "cheap" }), error("is not a number")],
    [
      "no script to read them",
      [...having("cost_sat"), gateway({ routing_script: "simple_routing" })],
      warning("has no effect"),
    ],
  ]);
});
