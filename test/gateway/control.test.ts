import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { chargesOf } from "../../src/gateway/legs/charges.js";
import { CallControl } from "../../src/live/call-control.js";
import { channelsOf, keysIn, withPrompts } from "../media/support/audio.js";
import { impactOfEdit, linesOf } from "../impact/support.js";
import { ANCHORED, MediaLab, sendKey, withColumns, withMedia } from "../media/support/calls.js";
import { Phone } from "../media/support/phone.js";
import { TRUNK, WITH_BACKUP, withGateway, withProfile } from "../support/lab.js";
import { eventually } from "../support/resources.js";
import { faultsOf, simulatorOf } from "../support/tree.js";

const PROMPTS = withPrompts({ "music.wav": [1500], "hello.wav": [900] });
const TO_MENU = {
  ...withGateway({ route_applications: true }),
  routes: { menu: { nap: "backup", remapped_nap: "carrier", custom_attributes: { application: "menu" } } },
};
const LATER_CHOICE = {
  routes: {
    menu: {
      nap: "pbx",
      remapped_nap: "carrier",
      remapped_called: "900",
      custom_attributes: { application: "menu", priority: "2" },
    },
  },
};
const NO_DEAD_MEDIA = withMedia({ dead_media_timeout: "0 seconds" });

/** Routing a redirection's contact waits for a look-up. */
const SLOW_CONTACTS = {
  name: "slow_contacts",
  before: ({ params }) =>
    params.contacts && !params.enum_query ? { lookUp: { kind: "enum_query", query: {} } } : undefined,
};

/** The NAP backup reaches the application menu. That is an extension's, unless the lab has `applications: []`. */
class ControlLab extends MediaLab {
  events = [];
  control = new CallControl((command) => this.gateway.operations.control(command));
  applications = [{ name: "menu", on: (event, control) => (this.events.push(event), (this.control = control)) }];

  async start(...bodies) {
    await super.start(PROMPTS, TO_MENU, NO_DEAD_MEDIA, ...bodies);
    await this.settle();
    return this;
  }

  async restart(...bodies) {
    let isStopped = false;
    void this.gateway.stop(0, { keepCalls: true }).then(() => (isStopped = true));
    await eventually(() => (this.advance(100), expect(isStopped).toBe(true)));
    this.events.length = 0;
    await this.start(...bodies);
  }

  /** Takes the first event of this type that has not been taken. */
  event(type, more = {}) {
    return eventually(() => {
      this.clock.flush();
      const at = this.events.findIndex((event) => Object.entries({ type, ...more }).every(([k, v]) => event[k] === v));
      if (at < 0) throw new Error(`No ${type} among ${JSON.stringify(this.events)}`);
      return this.events.splice(at, 1)[0];
    });
  }

  async read(after = "", wait = 0) {
    return (await this.gateway.operations.control_events({ application: "menu", after, wait })).events;
  }

  dial(id, more = {}) {
    return this.control.dial({ id, application: "menu", nap: "carrier", called: "5550100", ...more });
  }

  /** An answered leg, whose phone sings if it is given a pitch. */
  async party(id, hertz = 0, sdp = {}) {
    const phone = await Phone.open();
    await this.dial(id);
    const sip = await this.carrier.nextCall();
    sip.respond(200, { body: phone.sdp(sdp) });
    sip.take("ACK");
    const leg = this.control.leg(id);
    await eventually(async () => expect((await leg.get()).state).toBe("answered"));
    phone.aim(sip.invite);
    if (hertz) phone.sing(hertz);
    return { phone, sip, leg };
  }

  async ids() {
    await this.settle();
    return [...(await this.control.legs()), ...(await this.control.mixers())].map(({ id }) => id);
  }

  /** Resolves once no leg has a port. */
  portsFreed() {
    return eventually(() => expect(this.status().details.media.port_cnt).toBe(0));
  }

  recording(name) {
    return channelsOf(readFileSync(join(this.data, "recordings", name)));
  }
}

const startLab = (...bodies) => new ControlLab().start(...bodies);
const startWithoutReader = (...bodies) => Object.assign(new ControlLab(), { applications: [] }).start(...bodies);
const enginesOf = (lab) => lab.gateway.services.find(({ engines }) => engines).engines;
const refusal = (promise) =>
  promise.then(
    () => "accepted",
    ({ status, message }) => `${status} ${message}`,
  );

describe("a dialled leg", () => {
  it("tries the routes in turn under one id, and each attempt gets its record", async () => {
    const lab = await startLab(WITH_BACKUP, withGateway({ cdr: { mode: "text" } }));
    const { session_id } = await lab.dial("a", { nap: "", incoming_nap: "pbx", calling: "5550199" });
    (await lab.carrier.nextCall()).respond(503);
    const callee = await lab.backup.nextCall();
    callee.respond(180);
    await lab.event("leg_ringing", { leg: "a" });
    callee.respond(200, { body: (await Phone.open()).sdp() });
    const { details } = await lab.event("leg_answered");
    expect(details).toMatchObject({ nap: "backup", route: "second", calling: "5550199", session_id });
    callee.request("BYE");
    expect(await lab.event("leg_ended")).toMatchObject({ leg: "a", by: "remote", cause: "normal" });
    expect([lab.events.map(({ type }) => type), await lab.finished()]).toEqual([["snapshot", "leg_started"], []]);
    expect(lab.status().details.records.text_cnt).toBe(3);
    const { call_traces: trace } = await lab.gateway.operations.call_trace({ id: session_id });
    expect(trace[0].trace_info).toMatch(/^INVITE/);
    await lab.stop();
    const spool = join(lab.data, "history", "spool");
    expect(readdirSync(spool).map((name) => readFileSync(join(spool, name), "utf8"))).toEqual([
      expect.stringContaining(session_id),
    ]);
  });

  it("obeys its NAP's limits, the lock and its timeout, and always tells why it ended", async () => {
    const lab = await startLab({
      naps: { carrier: { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 1 } } },
    });
    await lab.dial("first", { timeout: "5 seconds" });
    const callee = await lab.carrier.nextCall();
    callee.respond(180);
    await lab.dial("second");
    expect((await lab.event("leg_ended", { leg: "second" })).cause).toBe("no_circuit_available");
    expect(await refusal(lab.dial("first"))).toBe('409 There is a leg "first" already');
    lab.advance(5000);
    expect(await lab.event("leg_ended", { leg: "first" })).toMatchObject({
      cause: "no_answer_from_user",
      by: "system",
    });
    expect(lab.carrier.drain()).toEqual(["CANCEL"]);
    await lab.dial("routed", { nap: "", incoming_nap: "backup" });
    expect((await lab.event("leg_ended", { leg: "routed" })).cause).toBe("no_route");
    lab.gateway.setLock({ endsCallsAt: undefined });
    expect(await refusal(lab.dial("first"))).toMatch(/^503 system_1 is locked/);
  });

  it("follows a redirection that waits for a look-up, as a test call does, whose trace has its INVITE", async () => {
    const lab = Object.assign(new ControlLab(), { filters: [SLOW_CONTACTS] });
    const moved = {
      routes: { moved: { called: "777", remapped_nap: "backup", custom_attributes: { priority: "0" } } },
    };
    await lab.start(moved, withGateway({ filters: ["slow_contacts"] }), withProfile({ redirect_mode: "follow" }));
    const answers = [];
    lab.gateway.services.find(({ lookUps }) => lookUps?.enum_query).ask = () =>
      new Promise((resolve) => answers.push(resolve));
    const redirect = async () => {
      (await lab.carrier.nextCall()).respond(302, { headers: { Contact: "<sip:777@127.0.0.1>" } });
      await lab.carrier.next("ACK");
      await eventually(() => expect(answers).toHaveLength(1));
      await lab.portsFreed();
      await lab.settle();
    };
    await lab.dial("a", { nap: "", incoming_nap: "pbx" });
    await redirect();
    answers.shift()({});
    (await lab.backup.nextCall()).respond(486);
    expect((await lab.event("leg_ended")).cause).toBe("486_busy_here");
    await lab.backup.next("ACK");

    await lab.dial("b", { nap: "", incoming_nap: "pbx" });
    await redirect();
    await lab.control.leg("b").hangUp();
    answers.shift()({});

    const tested = lab.gateway.operations.test_call({ incoming_nap: "pbx", called: "1", timeout: 60_000 });
    await redirect();
    answers.shift()({});
    (await lab.backup.nextCall()).respond(486);
    const { call_id, sip_status } = await tested;
    const { call_traces: trace } = await lab.gateway.operations.call_trace({ id: call_id });
    expect([sip_status, trace[0].trace_info]).toEqual([486, "INVITE"]);
  });

  it("keeps no port if it is hung up at once, and otherwise has the cost of its NAP's deck without routing", async () => {
    const deck = { file_dbs: { File_DB: { rate_decks: { cheap: { content: "prefix,rate\n555,0.02\n" } } } } };
    const lab = await startLab(deck, { naps: { carrier: { rates: { cost: "cheap" } } } });
    await Promise.all([lab.dial("a"), lab.control.leg("a").hangUp({ cause: "user_busy" })]);
    expect((await lab.event("leg_ended")).cause).toBe("user_busy");
    expect([await lab.finished(), lab.carrier.drain(), await lab.ids()]).toEqual([[], [], []]);
    await lab.party("a");
    const [call] = lab.gateway.calls;
    lab.advance(60_000);
    expect(Number(chargesOf(call.legs[0]).cost)).toBe(0.02);
  });

  it("can be joined before it answers, and its early media is heard", async () => {
    const lab = await startLab();
    const alice = await lab.party("alice");
    await lab.dial("bob");
    await alice.leg.join({ leg: "bob", hang_up_together: true });
    const [callee, bob] = [await lab.carrier.nextCall(), await Phone.open()];
    callee.respond(183, { body: bob.sdp() });
    bob.aim(callee.invite).sing(700);
    await alice.phone.hears(700);
    callee.respond(486);
    expect((await lab.event("leg_ended", { leg: "alice" })).cause).toBe("486_busy_here");
    expect([await lab.finished(), lab.carrier.drain()]).toEqual([[], ["ACK", "BYE"]]);
  });
});

describe("a route's application", () => {
  it("rings, answers and collects, and a key stops the prompt", async () => {
    const lab = await startLab();
    const phone = await Phone.open(8);
    const caller = lab.backup.dial("800", { body: phone.sdp() });
    const { leg: id, details } = await lab.event("leg_started");
    expect(details).toMatchObject({ state: "setup", direction: "incoming", route: "menu", called: "800" });
    const leg = lab.control.leg(id);
    expect(await refusal(leg.play({ prompts: "hello" }))).toMatch(/^409 .* is not answered yet/);
    await leg.ring();
    await Promise.all([leg.answer(), leg.answer()]);
    await caller.next(180);
    phone.aim(await caller.next(200));
    caller.ack();
    await leg.collect({ prompts: "hello:-1", digits: 4, label: "pin" });
    await phone.hears(900);
    phone.press("12#");
    expect(await lab.event("collect_ended")).toMatchObject({ digits: "12", reason: "terminator", label: "pin" });
    expect((await lab.event("play_ended")).reason).toBe("stopped");
    await leg.collect({ digits: 2 });
    phone.press("7");
    await lab.event("digit", { digit: "7" });
    lab.advance(5000);
    expect(await lab.event("collect_ended")).toMatchObject({ digits: "7", reason: "timeout" });
    expect([lab.carrier.drain(), lab.backup.drain()]).toEqual([[], []]);
  });

  it("gets a caller who has keyed digits for an earlier route", async () => {
    const keyed = { routes: { menu: { nap: "", called: "42", custom_attributes: { priority: "0" } } } };
    const lab = await startLab(withColumns({ collect_digits: "2", collect_as_called: "true" }), keyed);
    const phone = await Phone.open();
    const caller = lab.pbx.dial("1", { body: phone.sdp() });
    phone.aim(await caller.next(183)).press("42");
    const leg = lab.control.leg((await lab.event("leg_started")).leg);
    await leg.answer();
    await leg.play({ prompts: "hello:-1" });
    await phone.hears(900);
    expect(lab.carrier.drain()).toEqual([]);
  });

  it("is told when the caller cannot be answered, or is left waiting for too long", async () => {
    const lab = await startLab(withProfile({ no_answer_timeout: "10 seconds" }));
    const caller = lab.backup.dial("1", { body: (await Phone.open(18)).sdp() });
    const { leg } = await lab.event("leg_started");
    expect(await refusal(lab.control.leg(leg).answer())).toMatch(/^409 .*ended before its answer: incompatible_media/);
    await caller.next(488);
    caller.ack();
    const ignored = lab.backup.dial("2");
    lab.advance(10_000);
    await ignored.next(480);
  });

  it.each([
    [{ application: "my menu" }, {}, /may hold only letters/],
    [{ application: "menu", conference: "room" }, {}, /conference does nothing beside application/],
    [
      { application: "menu" },
      { engine: "rtpengine", rtpengine_address: "127.0.0.1:9" },
      /rtpengine cannot do application/,
    ],
  ])("is refused as %j with %j", async (columns, media, complaint) => {
    const { errors } = await faultsOf(TRUNK, TO_MENU, withColumns(columns), withMedia(media));
    expect(errors).toContainEqual(expect.stringMatching(complaint));
  });

  it("is an ordinary column without route_applications, whatever it holds", async () => {
    const off = [withGateway({ route_applications: false }), withColumns({ application: "fax & voice" })];
    const lab = await startLab(...off);
    expect(lab.connect().ok.status).toBe(200);
    expect(await faultsOf(TRUNK, ...off)).toMatchObject({
      errors: [],
      warnings: expect.arrayContaining([expect.stringContaining("hands over no call without route_applications")]),
    });
  });

  it("loses a call to the next route if it is absent or does not act, and keeps one that it has acted on", async () => {
    const next = { routes: { next: { nap: "backup", remapped_nap: "pbx", custom_attributes: { priority: "2" } } } };
    const lab = await startWithoutReader(next, { routes: { menu: { custom_attributes: { priority: "1" } } } });
    const [{ id }] = await lab.read();
    for (const called of ["1", "2"]) lab.backup.dial(called);
    const [ignored, kept] = (await lab.read(id)).map(({ event }) => event.leg);
    await lab.control.leg(kept).ring();
    lab.advance(5000);
    const callee = await lab.pbx.nextCall();
    expect(callee.invite.uri).toContain("sip:1@");
    callee.respond(100);
    expect(await lab.control.legs({ application: "menu" })).toMatchObject([{ id: kept }]);
    expect(await lab.control.legs()).toHaveLength(3);

    lab.backup.dial("3");
    expect(lab.pbx.take("INVITE").uri).toContain("sip:3@");
    expect(lab.conditions()).toEqual(["application_absent"]);
    expect((await lab.read(id)).at(-1).event).toMatchObject({ type: "leg_ended", leg: ignored, cause: "timeout" });
  });

  it("takes a call that an earlier route has failed, at the caller's price and without that route's cost", async () => {
    const rate_decks = { buy: { content: "prefix,rate\n555,0.02\n" }, sell: { content: "prefix,rate\n555,0.05\n" } };
    const lab = await startLab(LATER_CHOICE, {
      file_dbs: { File_DB: { rate_decks } },
      naps: { pbx: { rates: { price: "sell" } }, carrier: { rates: { cost: "buy" } } },
    });
    const phone = await Phone.open();
    const caller = lab.pbx.dial("5550100", { body: phone.sdp() });
    const callee = await lab.carrier.nextCall();
    callee.respond(183, { body: (await Phone.open()).sdp() });
    const early = await caller.next(183);
    callee.respond(503);
    const { leg, details } = await lab.event("leg_started");
    expect(details).toMatchObject({ route: "menu", called: "900" });
    await lab.control.leg(leg).answer();
    const ok = await caller.next(200);
    caller.ack();
    expect(ok.toTag).not.toBe(early.toTag);
    phone.aim(ok).press("1");
    await lab.event("digit", { leg });
    lab.advance(60_000);
    const [call] = lab.gateway.calls;
    const { price, cost } = chargesOf(call.legs[0]);
    expect([Number(price), cost]).toEqual([0.05, undefined]);
  });

  it("may be a bridge parameter, which also needs route_applications", async () => {
    const filter = { name: "to_menu", before: ({ params }) => void (params.bridge = { application: "menu" }) };
    const simulated = (route_applications) =>
      simulatorOf({ ...TRUNK, ...withGateway({ route_applications, filters: ["to_menu"] }) }, [filter])("1");
    expect((await simulated(true)).attempts).toMatchObject([{ application: "menu" }]);
    expect(await simulated(false)).toMatchObject({
      attempts: [{ nap: "carrier" }],
      warnings: [{ message: expect.stringContaining("without route_applications") }],
    });
  });

  it("is what simulate, route tests and impact report", async () => {
    const table = { ...withGateway({ route_applications: true }), routes: { ...TRUNK.routes, ...LATER_CHOICE.routes } };
    const { attempts } = await simulatorOf(table)("5550100");
    expect(attempts).toMatchObject([{ nap: "carrier" }, { nap: "", application: "menu", called: "900" }]);
    const call_params = { nap: "backup", called: "1" };
    const route_tests = {
      a: { call_params, expect: { application: "menu" } },
      b: { call_params, expect: { nap: "carrier" } },
    };
    expect((await faultsOf(TO_MENU, { route_tests })).errors).toEqual([expect.stringContaining("application menu")]);
    const off = { ...table, ...withGateway({ route_applications: false }) };
    const impact = await impactOfEdit(off, withGateway({ route_applications: true }));
    expect(linesOf(impact)).toEqual([expect.stringContaining("fell back to carrier, and now to application menu")]);
    expect(impact.complete).toBe(true);
  });
});

describe("audio", () => {
  it("goes one way or both between legs, with prompts over or under it, and is recorded", async () => {
    const lab = await startLab();
    const [alice, bob] = [await lab.party("alice", 400), await lab.party("bob", 700)];
    await alice.leg.join({ leg: "bob", direction: "send" });
    await bob.phone.hears(400);
    expect([alice.phone.packets, (await bob.leg.get()).joins]).toEqual([
      [],
      [{ leg: "alice", direction: "receive", hang_up_together: false }],
    ]);
    await alice.leg.join({ leg: "bob" });
    await alice.phone.hears(700);
    const name = await alice.leg.record();
    expect(await refusal(alice.leg.record())).toMatch(/^409 .* recorded already/);
    await alice.leg.play({ prompts: "music:-1", under_conversation: true, label: "under" });
    await Promise.all([alice.phone.hears(700, 1500), bob.phone.hears(400)]);
    await alice.leg.play({ prompts: "hello:-1" });
    await alice.phone.hears(900);
    expect(await lab.event("play_ended")).toMatchObject({ label: "under", reason: "replaced" });
    await alice.leg.stopRecording();
    expect(lab.recording(name)).toEqual([["400"], expect.arrayContaining(["700+1500", "900"])]);
    await alice.leg.play({ prompts: "hello:1:0:40", label: "short" });
    expect((await lab.event("play_ended", { label: "short" })).reason).toBe("finished");
    await alice.leg.unjoin();
    await bob.leg.play({ prompts: "music:-1", under_conversation: true, gain_db: -6 });
    await eventually(() => expect(Math.round(Math.max(...bob.phone.samples.slice(-160)) / 1000)).toBe(4));
  });

  it("passes through mixers, each voice once and never back, even round a circle", async () => {
    const lab = await startLab();
    const [a, b, c] = [await lab.party("a", 400), await lab.party("b", 700), await lab.party("c", 1100)];
    for (const id of ["x", "y", "z"]) await lab.control.createMixer({ id });
    const [x, y, z] = ["x", "y", "z"].map((id) => lab.control.mixer(id));
    await Promise.all([a.leg.join({ mixer: "x" }), x.join({ leg: "b" }), c.leg.join({ mixer: "y" })]);
    await x.join({ mixer: "y", direction: "send" });
    await Promise.all([a.phone.hears(700), b.phone.hears(400), c.phone.hears(400, 700)]);
    await Promise.all([y.join({ mixer: "z" }), z.join({ mixer: "x" }), a.leg.join({ leg: "c" })]);
    await a.leg.join({ mixer: "z" });
    const name = await x.record();
    await z.play({ prompts: "music:-1" });
    await Promise.all([a.phone.hears(700, 1100, 1500), c.phone.hears(400, 700, 1500)]);
    const listener = await lab.party("listener");
    await listener.leg.join({ mixer: "x", direction: "receive" });
    await listener.phone.hears(400, 700, 1100, 1500);
    await x.delete();
    expect(await lab.event("record_ended")).toMatchObject({ mixer: "x", name, reason: "ended" });
    expect(lab.recording(name)).toEqual([expect.arrayContaining(["400+700+1100+1500"])]);
    await a.phone.hears(1100, 1500);
    expect(await lab.ids()).toEqual(["a", "b", "c", "listener", "y", "z"]);
  });

  it("follows a phone that moves, and tells of a recording that cannot be written", async () => {
    const lab = await startLab();
    const { sip, leg } = await lab.party("a");
    const moved = await Phone.open(8);
    await leg.play({ prompts: "music:-1" });
    sip.request("INVITE", { body: moved.sdp({ origin: "alice 1 2" }) });
    await sip.next(200);
    await moved.hears(1500);
    lab.allowsErrors = true;
    writeFileSync(join(lab.data, "recordings"), "");
    const mixer = lab.control.mixer((await lab.control.createMixer()).id);
    await mixer.record();
    await mixer.stopRecording();
    expect((await lab.event("record_ended")).reason).toBe("failed");
  });
});

describe("keys", () => {
  it("are passed on unless a collection keeps them, sent in the leg's own way, and taken by INFO", async () => {
    const lab = await startLab();
    const [alice, bob] = [await lab.party("alice"), await lab.party("bob")];
    await alice.leg.join({ leg: "bob" });
    await alice.leg.collect({ digits: 2 });
    alice.phone.press("123");
    expect(await lab.event("collect_ended")).toMatchObject({ digits: "12", reason: "complete" });
    await lab.event("digit", { digit: "3" });
    await alice.leg.collect({ pass_on: true });
    alice.phone.press("4");
    expect((await lab.event("collect_ended")).digits).toBe("4");
    await eventually(() => expect(bob.phone.keys()).toBe("34"));
    expect(new Set(bob.phone.headers.map(({ ssrc }) => ssrc)).size).toBe(1);

    const plain = await lab.party("plain", 0, { formats: "0" });
    await plain.leg.sendDigits({ digits: "1#", duration: "80 milliseconds" });
    await eventually(() => expect(keysIn(plain.phone.samples)).toBe("1#"));
    sendKey(plain.sip, "5");
    await plain.sip.next(200);
    await lab.event("digit", { leg: "plain", digit: "5" });
    await lab.activate(withProfile({ media_mode: "anchored", dtmf_method: "info" }));
    const { sip, leg } = await lab.party("info");
    const sent = refusal(leg.sendDigits({ digits: "78" }));
    for (const [digit, status] of Object.entries({ 7: 200, 8: 415 })) {
      const info = await sip.next("INFO");
      expect([info.body, lab.carrier.inbox]).toEqual([expect.stringContaining(`Signal=${digit}`), []]);
      sip.respond(status, { to: info });
    }
    expect(await sent).toMatch(/^409 .* took 1 of 2 keys/);
  });
});

describe("the end of a leg", () => {
  it("ends each of its actions first, and leaves no mixer or port behind", async () => {
    const lab = await startLab();
    const { sip, leg } = await lab.party("a");
    await lab.control.createMixer({ id: "room", delete_when_empty: true });
    await leg.join({ mixer: "room" });
    await leg.play({ prompts: "music:-1" });
    await leg.collect({ timeout: "1 hour" });
    const name = await leg.record({ channels: "spoken" });
    await lab.settle();
    lab.events.length = 0;
    sip.request("BYE");
    await lab.event("mixer_deleted");
    await eventually(() => expect(lab.events.at(-1).type).toBe("leg_ended"));
    expect(lab.events.map(({ type, reason = "" }) => `${type} ${reason}`.trim())).toEqual([
      ...["collect_ended ended", "unjoined", "play_ended ended", "record_ended ended", "leg_ended"],
    ]);
    expect([lab.recording(name), await lab.finished(), await lab.ids()]).toEqual([[[]], [], []]);
    expect(await refusal(leg.play({ prompts: "music" }))).toMatch(/^404 There is no leg "a"/);
  });
});

describe("bad requests", () => {
  it("are refused by name, and change nothing", async () => {
    const lab = await startLab(withMedia({ conference_size: 2 }));
    const { control } = lab;
    const { leg } = await lab.party("a");
    await Promise.all([lab.dial("b"), lab.dial("c"), control.createMixer({ id: "other", application: "other" })]);
    for (let id = 0; id < 17; id++) await control.createMixer({ id: `m${id}` });
    for (let id = 1; id < 16; id++) await control.mixer("m0").join({ mixer: `m${id}` });
    for (let id = 0; id < 16; id++) await control.leg("b").join({ mixer: `m${id}` });
    await leg.join({ mixer: "m0" });
    await leg.play({ prompts: "music:-1" });
    await leg.collect({ label: "kept", timeout: "1 hour" });
    const before = await leg.get();
    const cases = [
      [lab.dial("x", { called: " " }), /^422 .*called is needed/],
      [lab.dial("x", { called: "1\r\nX: y" }), /^422 .*called must be one line/],
      [lab.dial("x", { nap: "carier" }), /^422 .*did you mean "carrier"/],
      [lab.dial("x", { incoming_nap: "pbx" }), /^422 .*either nap or incoming_nap/],
      [lab.dial("x", { timeout: 30 }), /^422 .*timeout must be a string/],
      [lab.dial("x", { timeout: "1 day" }), /^422 .*timeout must be from/],
      [lab.dial("../x"), /^422 .*id "..\/x" may hold only/],
      [lab.dial("x", { application: "a b" }), /^422 .*application "a b" may hold only/],
      [control.createMixer({ id: "m0" }), /^409 There is a mixer "m0" already/],
      [leg.play({ prompt: "hello" }), /^422 .*did you mean "prompts"/],
      [leg.play({ prompts: "" }), /^422 .*must name a prompt/],
      [leg.play({ prompts: "sound:hello" }), /^422 .*not file:repeat/],
      [leg.play({ prompts: "music:-1,hello" }), /^422 .*never get past/],
      [leg.play({ prompts: "hello", gain_db: 99 }), /^422 .*from -40 to 12/],
      [leg.collect({ prompts: "../../etc/passwd" }), /^422 .*not in audio_prompts/],
      [leg.collect({ terminator: "hash" }), /^422 .*is not keys/],
      [leg.record({ name: "../x" }), /^422 .*"name" is not an attribute/],
      [leg.sendDigits({ digits: "1w2" }), /^422 .*digits must be/],
      [leg.hangUp({ cause: "302" }), /^422 .*redirection/],
      [leg.answer(), /^409 .*was dialled/],
      [leg.ring(), /^409 .*not a caller/],
      [leg.join({ leg: "a" }), /^422 .*itself/],
      [leg.join({}), /^422 .*either leg or mixer/],
      [leg.join({ leg: "gone" }), /^409 There is no leg "gone"/],
      [leg.join({ leg: "c", direction: "in" }), /^422 .*one of both, send, receive/],
      [leg.join({ mixer: "other" }), /^409 .*different applications/],
      [leg.join({ mixer: "m1", hang_up_together: true }), /^422 .*for two legs/],
      [leg.join({ leg: "b" }), /^409 .*16 joins already/],
      [leg.unjoin({ leg: "c" }), /^409 .*is not joined/],
      [control.leg("c").join({ mixer: "m0" }), /^409 .*conference_size/],
      [control.mixer("m16").join({ mixer: "m3" }), /^409 At most 16 mixers/],
    ];
    expect(await Promise.all(cases.map(([promise]) => refusal(promise)))).toEqual(
      cases.map(([, pattern]) => expect.stringMatching(pattern)),
    );
    expect([await leg.get(), (await control.legs()).length]).toEqual([before, 3]);
  });

  it("name an engine that cannot do this", async () => {
    const rtpengine = withMedia({
      engine: "rtpengine",
      rtpengine_address: `127.0.0.1:${(await Phone.open()).rtp.address().port}`,
    });
    const lab = await startLab({ routes: { menu: { custom_attributes: { application: "" } } } }, rtpengine);
    expect(await refusal(lab.dial("a"))).toMatch(/^501 The engine rtpengine cannot/);
  });

  it("name direct media in an ordinary call, whose legs can be seen and hung up", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    const [incoming, outgoing] = await lab.control.legs();
    expect(incoming).toMatchObject({ application: "", state: "answered", joins: [{ leg: outgoing.id }] });
    expect(await lab.control.legs({ application: "menu" })).toEqual([]);
    const leg = lab.control.leg(incoming.id);
    expect(await refusal(leg.record())).toMatch(/^501 .*direct media/);
    expect(await refusal(leg.join({ leg: outgoing.id }))).toMatch(/^409 .*ordinary call/);
    await leg.hangUp();
    expect([(await caller.next("BYE")).method, (await callee.next("BYE")).method]).toEqual(["BYE", "BYE"]);
  });
});

describe("a leg of an ordinary anchored call", () => {
  const legsOf = async (lab) => (await lab.control.legs()).map(({ id }) => lab.control.leg(id));

  it("hears prompts under the conversation, is recorded, and has its keys collected, across a restart", async () => {
    const lab = await startLab(ANCHORED);
    const { caller, callee, alice, bob } = await lab.talk();
    const [leg, other] = await legsOf(lab);
    alice.sing(400);
    bob.sing(700);
    expect(await refusal(leg.play({ prompts: "missing" }))).toMatch(/^422/);
    expect((await leg.get()).application).toBe("");
    const name = await leg.record();
    expect(await other.record()).not.toBe(name);
    expect(await refusal(leg.watch({ application: "other" }))).toMatch(/^409 .*watched by the application "menu"/);
    await leg.play({ prompts: "music:-1", under_conversation: true });
    await Promise.all([alice.hears(700, 1500), bob.hears(400)]);
    bob.press("9");
    await eventually(() => expect(alice.keys()).toBe("9"));
    await other.stopWatching();
    await lab.event("watch_ended", { leg: other.id });
    await leg.stopRecording();
    expect(lab.recording(name)).toEqual([expect.arrayContaining(["400"]), expect.arrayContaining(["700+1500"])]);

    await leg.collect({ digits: 2, timeout: "1 hour" });
    await lab.restart(ANCHORED);
    expect((await lab.event("snapshot")).legs).toMatchObject([{ id: leg.id, watched: true, collecting: {} }]);
    await alice.hears(700, 1500);
    const again = lab.control.leg(leg.id);
    alice.press("12");
    expect((await lab.event("collect_ended")).digits).toBe("12");
    await again.stopPlaying();
    await alice.hears(700);
    alice.press("3");
    await lab.event("digit", { digit: "3" });
    await again.sendDigits({ digits: "8", duration: "80 milliseconds" });
    await eventually(() => expect([bob.keys(), alice.keys()]).toEqual(["3", "98"]));

    await lab.control.leg(other.id).collect();
    sendKey(callee, "5");
    await callee.next(200);
    expect([(await lab.event("collect_ended")).digits, lab.pbx.drain()]).toEqual(["5", []]);
    expect(await lab.hangUp(caller, callee)).toEqual([]);
    for (const { id } of [leg, other]) await lab.event("leg_ended", { leg: id });
    expect(await lab.ids()).toEqual([]);
  });

  it("gives only its keys with another codec, and is not hung up when its application goes", async () => {
    const lab = await startWithoutReader(ANCHORED);
    const { alice } = await lab.talk({ alice: await Phone.open(18), bob: await Phone.open(18) });
    const [leg] = await legsOf(lab);
    expect(await refusal(leg.record())).toMatch(/^409 .*has G729, and only G.711/);
    await leg.watch({ application: "menu" });
    const [{ id }] = await lab.read();
    alice.press("4");
    await eventually(async () => expect(await lab.read(id)).toMatchObject([{ event: { digit: "4" } }]));
    lab.advance(61_000);
    expect(await lab.control.legs()).toMatchObject(Array(2).fill({ application: "", state: "answered" }));
  });
});

describe("an application that goes away", () => {
  it("keeps the legs that talk, and loses the others after orphan_timeout", async () => {
    const lab = await startWithoutReader(withGateway({ live_calls: { orphan_timeout: "10 seconds" } }));
    const [a, , held, also] = [
      await lab.party("a"),
      await lab.party("b"),
      await lab.party("held"),
      await lab.party("also"),
    ];
    for (const id of ["music", "empty"]) await lab.control.createMixer({ id, application: "menu" });
    await a.leg.join({ leg: "b", direction: "send" });
    for (const { leg } of [held, also]) await leg.join({ mixer: "music", direction: "receive" });
    const waiting = lab.read((await lab.read())[0].id, 30_000);
    lab.advance(30_000);
    await waiting;
    lab.advance(9000);
    await also.leg.stopPlaying();
    expect(await lab.ids()).toEqual(["a", "b", "held", "also", "music", "empty"]);
    lab.advance(1000);
    await eventually(async () => expect(await lab.ids()).toEqual(["a", "b", "also", "music"]));
    lab.advance(9000);
    await eventually(async () => expect(await lab.ids()).toEqual(["a", "b", "music"]));
    await eventually(async () => {
      lab.advance(4000);
      expect(await lab.ids()).toEqual(["a", "b"]);
    });

    await lab.backup.dial("800").next(503);
    expect(lab.conditions()).toEqual(["application_absent"]);
    const [{ event }] = await lab.read();
    expect(event).toMatchObject({ type: "snapshot", legs: [{ id: "a", joins: [{ leg: "b" }] }, { id: "b" }] });
    expect(lab.conditions()).toEqual([]);
  });

  it("gets the events that it missed, or a snapshot if they are too many", async () => {
    const lab = await startWithoutReader();
    const [{ id }] = await lab.read();
    lab.backup.dial("800");
    const missed = await lab.read(id);
    expect(missed.map(({ event }) => event.type)).toEqual(["leg_started"]);
    expect(await lab.read(missed[0].id)).toEqual([]);
    const log = lab.gateway.services.find(({ registry }) => registry?.logOf).registry.logOf("menu");
    for (let count = 0; count < 10_000; count++) log.publish({ type: "digit", leg: "a", digit: "1" });
    for (const stale of [id, "0badf00d-6000", id.replace(/\d+$/, "99999")])
      expect(await lab.read(stale)).toMatchObject([{ event: { type: "snapshot", legs: [{ state: "setup" }] } }]);
  });
});

describe("a restart", () => {
  it("keeps legs, joins, mixers and their actions", async () => {
    const lab = await startLab();
    const [a, b, c] = [await lab.party("a", 400), await lab.party("b", 700), await lab.party("c")];
    for (const id of ["x", "y"]) await lab.control.createMixer({ id });
    const [x, y] = [lab.control.mixer("x"), lab.control.mixer("y")];
    await Promise.all([a.leg.join({ leg: "b" }), a.leg.join({ mixer: "x", direction: "send" })]);
    await Promise.all([x.join({ mixer: "y" }), y.join({ leg: "c" }), y.play({ prompts: "music:-1" })]);
    await b.leg.collect({ digits: 2, label: "pin", timeout: "1 hour" });
    const first = await x.record();
    const before = await lab.control.legs();

    await lab.restart();
    const { legs, mixers } = await lab.event("snapshot");
    expect(legs).toEqual(JSON.parse(JSON.stringify(before)));
    expect(mixers[0].recording.name).not.toBe(first);
    await Promise.all([a.phone.hears(700), b.phone.hears(400), c.phone.hears(400, 1500)]);
    b.phone.press("12");
    expect(await lab.event("collect_ended")).toMatchObject({ leg: "b", digits: "12", label: "pin" });
    await lab.control.mixer("x").stopRecording();
    expect([lab.recording(first).length, lab.recording(mixers[0].recording.name)]).toEqual([
      1,
      [expect.arrayContaining(["400+1500"])],
    ]);
  });

  it("after a crash hangs up a leg whose partner was still ringing, and deletes a mixer that it leaves empty", async () => {
    const lab = await startLab();
    await lab.dial("ringing");
    await lab.carrier.nextCall();
    const { leg, sip } = await lab.party("waiting");
    await leg.join({ leg: "ringing", hang_up_together: true });
    await lab.control.createMixer({ id: "room", delete_when_empty: true });
    await lab.control.leg("ringing").join({ mixer: "room" });
    const engines = enginesOf(lab);
    lab.crash();
    await engines.stop();
    await lab.start();
    await sip.next("BYE");
    expect((await lab.event("leg_ended", { leg: "waiting" })).cause).toBe("sync_drop");
    expect(await lab.ids()).toEqual([]);
  });

  it("of the media thread ends its legs and prompts, and keeps the joins between mixers", async () => {
    const lab = await startLab();
    lab.allowsErrors = true;
    for (const id of ["x", "y"]) await lab.control.createMixer({ id });
    const x = lab.control.mixer("x");
    await Promise.all([x.join({ mixer: "y" }), x.play({ prompts: "music:-1" })]);
    const { sip } = await lab.party("lost");
    await enginesOf(lab).embeddedEngine.thread.worker.terminate();
    await sip.next("BYE");
    expect((await lab.event("play_ended")).reason).toBe("failed");
    const { leg, phone } = await lab.party("next");
    await Promise.all([leg.join({ mixer: "y" }), x.play({ prompts: "hello:-1" })]);
    await phone.hears(900);
  });

  it("goes on without a file of mixers that is damaged", async () => {
    const lab = Object.assign(new ControlLab(), { allowsErrors: true });
    writeFileSync(join(lab.data, "mixers.v1.json"), "[{");
    await lab.start();
    expect([(await lab.event("snapshot")).mixers, lab.logged.at(-1).message]).toEqual([
      [],
      expect.stringContaining("Mixers are lost"),
    ]);
  });
});
