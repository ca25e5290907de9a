import { describe, expect, it } from "@jest/globals";
import { startLab, WITH_BACKUP, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, sdp } from "../support/peer.js";

describe("route retry", () => {
  it.each([403, 408, 488, 500, 503])("tries the next route after %i, from the original numbers", async (status) => {
    const lab = await startLab(WITH_BACKUP, { routes: { out: { remapped_called: "/^/9/" } } });
    const caller = lab.pbx.dial("5550100");
    lab.carrier.pickUp().respond(status);
    const callee = lab.backup.pickUp();
    expect(callee.invite.uri).toBe("sip:5550100@127.0.0.1:6003");
    callee.respond(200, { body: ANSWER });
    caller.take(200);
  });

  it.each([404, 486, 603])("stops at %i", async (status) => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial();
    lab.carrier.pickUp().respond(status);
    expect([lab.pbx.drain(), lab.backup.drain()]).toEqual([[status], []]);
  });

  it("tries the next route after silence, and hangs up the first if it answers late", async () => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial();
    const late = lab.carrier.pickUp();
    lab.advance(4999);
    expect(lab.backup.drain()).toEqual([]);
    lab.advance(1);
    lab.backup.take("INVITE");
    lab.advance(20_000);
    lab.carrier.drain();
    late.respond(200, { body: ANSWER });
    expect(lab.carrier.drain()).toEqual(["ACK", "BYE"]);
  });

  it.each([
    ["accepted", 100, false],
    ["progress", 100, true],
    ["progress", 183, false],
    ["alerted", 183, true],
    ["alerted", 180, false],
    ["answered", 180, true],
  ])("in mode %s, after only a %i, moves on: %s", async (route_retry_mode, status, movesOn) => {
    const lab = await startLab(WITH_BACKUP, withGateway({ route_retry_mode }));
    lab.pbx.dial();
    lab.carrier.pickUp().respond(status);
    lab.advance(5000);
    expect([lab.carrier.drain(), lab.backup.drain()]).toEqual(movesOn ? [["CANCEL"], ["INVITE"]] : [[], []]);
  });

  it("takes early media for ringing, and does not redial", async () => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial();
    lab.carrier.pickUp().respond(183, { body: ANSWER });
    lab.advance(60_000);
    expect([lab.carrier.drain(), lab.backup.drain()]).toEqual([[], []]);
  });

  it("takes a 183 for ringing from a NAP that says so", async () => {
    const lab = await startLab(
      WITH_BACKUP,
      withNap("carrier", { advanced_parameters: { "183_triggers_call_progress": true } }),
    );
    lab.pbx.dial();
    lab.carrier.pickUp().respond(183);
    lab.advance(5000);
    expect(lab.backup.drain()).toEqual([]);
  });

  it.each([[{}], [{ ...WITH_BACKUP, ...withGateway({ maximum_attempts: 1 }) }]])(
    "never times out the last attempt",
    async (body) => {
      const lab = await startLab(body);
      lab.pbx.dial();
      lab.carrier.pickUp().respond(100);
      lab.advance(60_000);
      expect([lab.pbx.drain(), lab.carrier.drain()]).toEqual([[], []]);
    },
  );

  it("gives each attempt's early media a dialog of its own", async () => {
    const lab = await startLab(WITH_BACKUP);
    const caller = lab.pbx.dial();
    const first = lab.carrier.pickUp();
    first.respond(183, { body: sdp(7000) });
    first.respond(503);
    lab.backup.pickUp().respond(200, { body: ANSWER });
    const [early, ok] = [caller.take(183), caller.take(200)];
    expect(ok.body).toBe(ANSWER);
    expect(ok.toTag).not.toBe(early.toTag);
  });

  it("follows reason_cause_mapping, by status and by Q.850 cause", async () => {
    const mapping = [
      { cause: "user_busy", route_retry: "continue" },
      { cause: "503", route_retry: "stop", send_as: "486" },
    ];
    const lab = await startLab(WITH_BACKUP, withProfile({ reason_cause_mapping: mapping }));
    lab.pbx.dial();
    lab.carrier.pickUp().respond(486);
    expect([lab.carrier.drain(), lab.backup.drain()]).toEqual([["ACK"], ["INVITE"]]);
    lab.pbx.dial();
    lab.carrier.pickUp().respond(503);
    expect([lab.pbx.drain(), lab.backup.drain()]).toEqual([[486], []]);
  });

  it("passes over a full NAP", async () => {
    const lab = await startLab(
      WITH_BACKUP,
      withNap("carrier", {}, { call_rate_limiting: { maximum_simultaneous_outgoing_calls: 1 } }),
    );
    lab.connect();
    lab.pbx.dial();
    expect([lab.carrier.drain(), lab.backup.drain(), lab.nap("carrier").usage_percent]).toEqual([[], ["INVITE"], 100]);
  });

  it("gives the caller the last failure with its Reason, but never a challenge", async () => {
    const lab = await startLab();
    const caller = lab.pbx.dial();
    lab.carrier.pickUp().respond(404, { headers: { Reason: 'Q.850;cause=22;text="moved"' } });
    expect(caller.take(404).all("reason")).toEqual(['Q.850;cause=22;text="moved"']);
    lab.carrier.drain();
    lab.pbx.dial();
    lab.carrier.pickUp().respond(407, { headers: { "Proxy-Authenticate": 'Digest realm="c", nonce="n"' } });
    expect(lab.pbx.take(403).text).not.toContain("nonce");
  });
});

describe("a 3xx", () => {
  const byNumber = { routes: { out: { called: "/^555/" }, second: { called: "/^777/", remapped_nap: "backup" } } };

  it("is followed by routing its contact, with its portability data", async () => {
    const lab = await startLab(byNumber);
    lab.pbx.dial("5550100");
    lab.carrier
      .pickUp()
      .respond(302, { headers: { Contact: "<sip:888@h.example>;q=0.9, <sip:7770100;npdi;rn=+1973@h.example>;q=0.5" } });
    expect((await lab.backup.next("INVITE")).uri).toBe("sip:7770100;npdi;rn=+1973@127.0.0.1:6003;user=phone");
  });

  it("cannot loop", async () => {
    const lab = await startLab(byNumber);
    const caller = lab.pbx.dial("5550100");
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<sip:5550100@elsewhere.example>" } });
    await caller.next(410);
    expect(lab.carrier.drain()).toEqual(["ACK"]);
  });

  it("is relayed with its numbers and without its hosts", async () => {
    const lab = await startLab(WITH_BACKUP, withProfile({ redirect_mode: "relay" }));
    const caller = lab.pbx.dial();
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<sip:777@secret.example>;q=0.5" } });
    expect(caller.take(302).all("contact")).toEqual(["<sip:777@127.0.0.1:5060;redirected>;q=0.5"]);
    lab.carrier.drain();
    lab.pbx.dial("5550100", { uri: "sip:777@127.0.0.1:5060;redirected" });
    expect(lab.carrier.take("INVITE").uri).toBe("sip:777@127.0.0.1:6002");
  });

  it("counts as a failure where it is refused", async () => {
    const lab = await startLab(WITH_BACKUP, withProfile({ redirect_mode: "refuse" }));
    lab.pbx.dial("555");
    lab.carrier.pickUp().respond(302, { headers: { Contact: "<sip:777@h.example>" } });
    expect(lab.backup.take("INVITE").uri).toBe("sip:555@127.0.0.1:6003");
  });
});
