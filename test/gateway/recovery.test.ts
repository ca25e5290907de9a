import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { startLab } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { textRecords } from "../support/records.js";
import { napAt } from "../support/tree.js";

describe("after a crash", () => {
  it("a call goes on whose NAP only the journal has, without the attributes added since 0.1.0", async () => {
    const lab = await startLab({ naps: { gone: napAt(6004) }, routes: { out: { remapped_nap: "gone" } } });
    const gone = lab.peer(6004);
    const caller = lab.pbx.dial("5550100");
    gone.pickUp().respond(200, { body: ANSWER });
    caller.take(200);
    caller.ack();
    lab.crash();
    const path = join(lab.data, "calls", readdirSync(join(lab.data, "calls")).at(-1));
    const saved = readFileSync(path, "utf8");
    const added = /"(outbound_proxy|rtpengine_interface)":""/g;
    expect(saved.match(added)).toHaveLength(4);
    writeFileSync(path, saved.replace(added, '"unknown":""'));
    await lab.start();
    const { nap } = [...lab.gateway.legs].find((leg) => leg.nap.name === "gone");
    expect([nap.hosts, nap.settings.rtpengine_interface]).toEqual([[{ host: "127.0.0.1", port: 6004 }], ""]);
    caller.request("BYE");
    expect(gone.drain()).toEqual(["ACK", "BYE"]);
    expect(textRecords(lab.data, "END").map(({ NAP }) => NAP)).toEqual(["pbx", "gone"]);
  });

  it.each(["caller", "callee"])("an answered call is counted, and a BYE from the %s reaches the other", async (who) => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    const [one, other] = who === "caller" ? [caller, callee] : [callee, caller];
    one.request("INFO");
    const info = other.accept("INFO");
    one.take(200);
    for (let crashes = 0; crashes < 2; crashes++) {
      lab.crash();
      await lab.start();
    }
    expect([lab.status().activeCalls, lab.nap("carrier").inst_outgoing_call_cnt_answered]).toEqual([1, 1]);
    one.request("BYE");
    one.take(200);
    expect(other.accept("BYE").sequence).toBeGreaterThan(info.sequence);
    expect(lab.leftovers()).toBe(0);
  });

  it("a call that had ended stays ended, and a torn line spoils nothing", async () => {
    const lab = await startLab();
    lab.connect();
    lab.connect().caller.request("BYE");
    lab.crash();
    appendFileSync(join(lab.data, "calls", readdirSync(join(lab.data, "calls"))[0]), '\n{"calls":[{"id');
    await lab.start();
    expect(lab.status().activeCalls).toBe(1);
  });

  it("the maximum duration still counts from the answer", async () => {
    const limit = { profiles: { default: { maximum_call_duration: "1 minute" } } };
    const lab = await startLab(limit);
    lab.connect();
    lab.advance(40_000);
    lab.crash();
    await lab.start(limit);
    lab.advance(20_000);
    expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([["BYE"], ["BYE"]]);
  });

  it.each([
    [481, 0],
    [200, 1],
    [405, 1],
  ])("a party that answers the probe with %i leaves %i calls", async (status, left) => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    lab.crash();
    await lab.start();
    lab.advance(59_000);
    expect(lab.pbx.drain()).toEqual([]);
    while (lab.pbx.inbox.length === 0) lab.advance(250);
    callee.accept("OPTIONS");
    caller.respond(status, { to: caller.take("OPTIONS") });
    expect([lab.status().activeCalls, lab.carrier.drain()]).toEqual([left, left ? [] : ["BYE"]]);
  });

  it("a call whose listener is gone is ended", async () => {
    const lab = await startLab();
    lab.connect();
    lab.crash();
    await lab.start({ sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: { port: 5070 } } } } });
    expect([lab.status().activeCalls, lab.nap("pbx").system_drop_stats]).toEqual([0, { "SYNC_DROP (205)": 1 }]);
  });
});
