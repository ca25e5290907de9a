import { describe, expect, it } from "@jest/globals";
import { Lab, startLab, WITH_BACKUP, withGateway, withNap } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { napAt } from "../support/tree.js";

const answerPoll = (peer, status = 200) => peer.party().respond(status, { to: peer.take("OPTIONS") });

describe("polling", () => {
  it("takes a silent NAP out of routing, through activations, until it answers again", async () => {
    const bodies = [WITH_BACKUP, withNap("carrier", { poll_remote_proxy: true })];
    const lab = await startLab(...bodies);
    expect(lab.carrier.take("OPTIONS").get("max-forwards")).toBe("1");
    expect(lab.nap("carrier").availability_percent).toBe(100);
    lab.advance(12_000);
    lab.carrier.drain();
    await lab.activate(...bodies, { notes: "changed" });
    lab.pbx.dial();
    expect([lab.carrier.drain(), lab.backup.drain()]).toEqual([[], ["INVITE"]]);
    expect(lab.status().conditions).toMatchObject([{ type: "nap_down", subject: "carrier" }]);
    lab.advance(5000);
    answerPoll(lab.carrier, 404);
    expect(lab.nap("carrier").availability_detection_struct).toEqual({ poll_remote_proxy: "Yes", is_available: "Yes" });
  });

  it("can require a 2xx", async () => {
    const lab = await startLab(
      withNap("carrier", {
        poll_remote_proxy: true,
        advanced_parameters: { map_any_response_to_available_status: false },
      }),
    );
    answerPoll(lab.carrier, 503);
    expect(lab.nap("carrier").availability_percent).toBe(0);
  });
});

describe("a NAP with several addresses", () => {
  const two = (sip = {}) => withNap("carrier", { alternate_proxies: ["127.0.0.1:7002"], ...sip });

  it.each(["silence", "503"])("fails over within the NAP after %s", async (how) => {
    const lab = await startLab(two());
    const second = lab.peer(7002);
    const caller = lab.pbx.dial();
    if (how === "503") lab.carrier.pickUp().respond(503);
    else lab.advance(2000);
    second.pickUp().respond(200, { body: ANSWER });
    caller.take(200);
    expect(lab.nap("carrier").asr_stats_outgoing_struct).toMatchObject({ total_call_cnt: 1, global_asr_percent: 100 });
  });

  it("cancels an address that rings after it was given up", async () => {
    const lab = await startLab(two());
    lab.pbx.dial();
    const slow = lab.carrier.pickUp();
    lab.advance(2000);
    lab.carrier.drain();
    slow.respond(180);
    slow.accept("CANCEL");
    slow.respond(487);
    expect([lab.carrier.drain(), lab.pbx.drain()]).toEqual([["ACK"], []]);
  });

  it("takes turns under round_robin", async () => {
    const lab = await startLab(two({ proxy_selection: "round_robin" }));
    const second = lab.peer(7002);
    for (let call = 0; call < 4; call++) lab.pbx.dial();
    expect([lab.carrier.inbox.length, second.inbox.length]).toEqual([2, 2]);
  });

  it("finds them by NAPTR, SRV and A, takes calls from them, and follows DNS", async () => {
    const lab = new Lab();
    const srv = (name, port, priority) => ({ name, port, priority, weight: 1 });
    lab.network.records
      .set("naptr carrier.test", [{ service: "SIP+D2U", replacement: "_sip._udp.pool.test", order: 1, preference: 1 }])
      .set("srv _sip._udp.pool.test", [srv("b.test", 7003, 20), srv("a.test", 7002, 10)])
      .set("address a.test", ["127.0.0.2"])
      .set("address b.test", ["127.0.0.3"]);
    const [a, b, moved] = [lab.peer(7002, "127.0.0.2"), lab.peer(7003, "127.0.0.3"), lab.peer(7002, "127.0.0.4")];
    await lab.start(withNap("carrier", { proxy_address: "carrier.test", proxy_port: 0 }));
    lab.pbx.dial("1");
    expect(a.take("INVITE").uri).toBe("sip:1@carrier.test");
    b.dial().take(404);
    lab.network.records.set("address a.test", ["127.0.0.4"]);
    lab.advance(60_000);
    await lab.settle();
    lab.pbx.dial("1");
    moved.take("INVITE");
  });
});

it("gives a call to the most specific NAP", async () => {
  const open = { sip_cfg: { sip_use_proxy: false } };
  const range = (cidr) => ({ sip_cfg: { sip_use_proxy: false, nap_sip_acls: [cidr] } });
  const anyPort = napAt(1, { filtering_parameters: { filter_by_proxy_port: false } });
  const off = napAt(9, {}, { enabled: false });
  const lab = await startLab({
    naps: { a_open: open, b_wide: range("127.0.0.0/8"), c_narrow: range("127.1.0.0/16"), d_host: anyPort, off },
  });
  for (const [port, address] of [
    [6001, "127.0.0.1"],
    [9, "127.0.0.1"],
    [9, "127.1.0.1"],
    [9, "127.2.0.1"],
    [9, "10.0.0.1"],
  ])
    lab.peer(port, address).dial();
  expect(lab.recorded.map((call) => call.nap)).toEqual(["pbx", "d_host", "c_narrow", "b_wide", "a_open"]);
});

it("takes no call in the clear for a NAP that uses TLS", async () => {
  const lab = await startLab(withNap("pbx", { sip_use_proxy: false, proxy_port_type: "TLS" }));
  lab.pbx.dial().take(403);
  expect(lab.recorded).toEqual([]);
});

it("reaches a far end behind NAT at its source", async () => {
  const lab = await startLab(withNap("pbx", { network_address_translation: { remote_method_sip: "Source Address" } }));
  const caller = lab.pbx.dial("1", {
    headers: { Via: "SIP/2.0/UDP 10.0.0.9:5070;branch=z9hG4bKnat", Contact: "<sip:a@10.0.0.9:5070>" },
  });
  const callee = lab.carrier.pickUp();
  callee.respond(200, { body: ANSWER });
  caller.take(200);
  caller.ack();
  callee.request("BYE");
  expect(caller.take("BYE").uri).toBe("sip:a@10.0.0.9:5070");
});

it("follows a far end whose NAT has given it another port, also after a restart", async () => {
  const nat = withNap("pbx", { network_address_translation: { remote_method_sip: "Source Address" } });
  const lab = await startLab(nat);
  const { caller, callee } = lab.connect();
  const moved = lab.peer(7001);
  lab.pbx.send = moved.send;
  caller.request("OPTIONS");
  lab.crash();
  await lab.start(nat);
  callee.request("BYE");
  expect([moved.drain(), lab.pbx.drain()]).toEqual([[200, "BYE"], []]);
});

it("hangs up a far end behind NAT that answers too late", async () => {
  const lab = await startLab(
    withNap("carrier", { network_address_translation: { remote_method_sip: "Source Address" } }),
  );
  lab.pbx.dial();
  const callee = lab.carrier.pickUp();
  lab.advance(12_000);
  lab.carrier.drain();
  callee.respond(200, { body: ANSWER, headers: { Contact: "<sip:a@10.0.0.9>" } });
  expect(lab.carrier.drain()).toEqual(["ACK", "BYE"]);
});

describe("status", () => {
  it("has the ASR by hour and by day, and can be reset", async () => {
    const lab = await startLab();
    lab.connect();
    lab.advance(3600_000);
    lab.pbx.dial();
    lab.carrier.pickUp().respond(486);
    expect(lab.nap("carrier")).toMatchObject({
      asr_stats_outgoing_struct: {
        current_hour_asr_percent: 0,
        last_hour_asr_percent: 100,
        last_24h_asr_percent: 50,
        last_24h_call_cnt: 2,
      },
      remote_drop_stats: { "486_BUSY_HERE": 1 },
    });
    lab.advance(23 * 3600_000);
    expect(lab.nap("carrier").asr_stats_outgoing_struct).toMatchObject({ last_24h_call_cnt: 1, total_call_cnt: 2 });
    lab.gateway.operations.reset({ nap: "carrier", calls: true, drops: true });
    expect([lab.nap("carrier").asr_stats_outgoing_struct.total_call_cnt, lab.nap("carrier").remote_drop_stats]).toEqual(
      [0, {}],
    );
  });
});

describe("limits", () => {
  const limited = (nap, call_rate_limiting) => withNap(nap, {}, { call_rate_limiting });
  const outcomes = (lab, count) => Array.from({ length: count }, () => (lab.pbx.dial(), lab.pbx.drain()[0] ?? "taken"));

  it.each([
    ["pbx", "maximum_simultaneous_incoming_calls"],
    ["pbx", "maximum_simultaneous_total_calls"],
    ["pbx", "maximum_incoming_calls_per_second"],
    ["pbx", "maximum_calls_per_second"],
    ["carrier", "maximum_outgoing_calls_per_second"],
    ["carrier", "maximum_simultaneous_outgoing_calls"],
  ])("refuse the third call under %s's %s of 2", async (nap, limit) => {
    const lab = await startLab(limited(nap, { [limit]: 2 }));
    expect(outcomes(lab, 3)).toEqual(["taken", "taken", 503]);
    expect(lab.nap(nap)).toMatchObject({ call_congestion: true, call_congestion_period_dropped_calls: 1 });
    lab.advance(60_000);
    expect(lab.nap(nap).call_congestion).toBe(false);
  });

  it("refill a burst at the rate", async () => {
    const lab = await startLab(limited("pbx", { maximum_calls_per_second: 10, maximum_call_burst: 2 }));
    expect(outcomes(lab, 3)).toEqual(["taken", "taken", 503]);
    lab.advance(99);
    expect(outcomes(lab, 1)).toEqual([503]);
    lab.advance(1);
    expect(outcomes(lab, 1)).toEqual(["taken"]);
  });

  it.each([
    [
      "it lags past the NAP's threshold",
      limited("pbx", { processing_delay_low_threshold: "10 ms", processing_delay_high_threshold: "20 ms" }),
      20,
    ],
    ["it has its maximum of calls", withGateway({ maximum_calls: 1 }), 0],
  ])("give 503 with Retry-After when %s, while established calls go on", async (_when, body, lag) => {
    const lab = await startLab(body);
    const { caller, callee } = lab.connect();
    lab.network.lag = lag;
    expect(lab.pbx.dial().take(503).get("retry-after")).toBe("1");
    expect(lab.status().conditions).toMatchObject([{ type: "overload" }]);
    caller.request("BYE");
    callee.accept("BYE");
  });

  it("put up with a short queue, refuse calls while it stands, and recover", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    const isRefused = (wait, lag) => {
      lab.advance(wait);
      lab.network.lag = lag;
      lab.pbx.dial();
      lab.carrier.drain();
      return lab.pbx.drain().includes(503);
    };
    const burst = [isRefused(0, 300), isRefused(100, 200), isRefused(100, 10), isRefused(100, 60)];
    expect(burst).toEqual([false, false, false, false]);
    expect([isRefused(150, 60), isRefused(10, 40), isRefused(10, 60)]).toEqual([true, false, true]);
    expect(lab.status().conditions).toMatchObject([{ type: "overload" }]);
    caller.request("BYE");
    callee.accept("BYE");
    expect(isRefused(1100, 60)).toBe(false);
  });

  it("keep nothing of a flood from an unknown source", async () => {
    const lab = await startLab();
    const [stranger, timers] = [lab.peer(6999), lab.clock.timers.size];
    for (let call = 0; call < 1000; call++) stranger.dial();
    expect(lab.status().details.sip).toMatchObject({
      transaction_cnt: 0,
      lingering_transaction_cnt: 0,
      refused_request_cnt: { unknown_source: 1000 },
    });
    expect([lab.clock.timers.size, lab.status().activeCalls]).toEqual([timers, 0]);
  });
});

describe("locking and stopping", () => {
  it("refuses new calls and polls under a lock, and ends the rest after its grace", async () => {
    const lab = await startLab();
    lab.connect();
    lab.gateway.setLock({ endsCallsAt: lab.clock.now() + 10_000 });
    lab.pbx.party().request("OPTIONS");
    lab.pbx.take(503);
    const refused = lab.pbx.dial();
    refused.take(503);
    refused.ack();
    lab.advance(10_000);
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([["BYE"], ["BYE"]]);
    lab.gateway.setLock(undefined);
    lab.connect();
  });

  it("lets calls end by themselves within the grace, hangs up the rest, and frees its timers and ports", async () => {
    const lab = await startLab();
    const [first] = [lab.connect(), lab.connect()];
    void lab.gateway.stop(5000);
    first.caller.request("BYE");
    first.callee.accept("BYE");
    expect(lab.pbx.drain()).toEqual([200]);
    await lab.stop(5000);
    expect([lab.pbx.drain()[0], lab.carrier.drain()[0], lab.network.listeners.size, lab.clock.timers.size]).toEqual([
      "BYE",
      "BYE",
      0,
      0,
    ]);
  });
});

describe("listeners", () => {
  const listening = (server) => ({ sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: server } } } });

  it("stay open for their calls after an activation moves them", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    await lab.activate(listening({ port: 5070, advertised_address: "gw.example" }));
    lab.advance(60_000);
    lab.pbx.dial().take(503);
    caller.request("BYE");
    callee.accept("BYE");
    lab.advance(32_000);
    expect([...lab.network.listeners.keys()]).toEqual(["127.0.0.1 5070"]);
    lab.peer(6001, "127.0.0.1", 5070).dial();
    expect(lab.carrier.take("INVITE").get("contact")).toBe("<sip:gw.example:5070>");
  });

  it("that cannot open fail the activation, and change nothing", async () => {
    const lab = await startLab();
    lab.network.listeners.set("127.0.0.1 5070", {});
    await expect(lab.activate(listening({ port: 5070 }))).rejects.toThrow(
      "cannot listen on UDP 127.0.0.1:5070: the port is in use",
    );
    lab.connect();
  });
});
