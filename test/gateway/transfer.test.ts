import { describe, expect, it } from "@jest/globals";
import { Lab, startLab, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER, OFFER, sdp } from "../support/peer.js";

const REFER = { headers: { "Refer-To": "<sip:777@inside.example>" } };
const LOCAL = {
  ...withProfile({ transfer_mode: "local" }),
  routes: { onward: { nap: "carrier", called: "777", remapped_nap: "backup" } },
};
const THIRD = sdp(7000, { origin: "carol 9 9" });

describe("REFER", () => {
  it("is relayed with its target moved to this gateway, and so are its NOTIFYs", async () => {
    const lab = await startLab();
    const { caller, callee } = lab.connect();
    callee.sequence = 40;
    callee.request("REFER", REFER);
    const refer = caller.take("REFER");
    expect(refer.get("refer-to")).toBe("<sip:777@127.0.0.1:5060>");
    caller.respond(202, { to: refer });
    callee.take(202);
    const headers = {
      Event: `refer;id=${refer.sequence}`,
      "Subscription-State": "terminated",
      "Content-Type": "message/sipfrag",
    };
    caller.request("NOTIFY", { headers, body: "SIP/2.0 200 OK\r\n" });
    const notify = callee.accept("NOTIFY");
    expect([notify.get("event"), notify.body]).toEqual(["refer;id=41", "SIP/2.0 200 OK\r\n"]);
  });

  it("shows the other party no Call-ID in Replaces, and still finds the dialog", async () => {
    const lab = await startLab({ routes: { back: { nap: "carrier", remapped_nap: "carrier" } } });
    const [first, second] = [lab.connect(), lab.connect()];
    const named = `${second.caller.callId};to-tag=${second.ok.toTag};from-tag=${second.caller.tag}`;
    const target = `<sip:777@inside.example?User-to-User=00&Replaces=${encodeURIComponent(named)}>`;
    first.caller.request("REFER", { headers: { "Refer-To": target } });
    const referred = first.callee.take("REFER").get("refer-to");
    expect(referred).not.toContain("example");
    const Replaces = decodeURIComponent(/\?User-to-User=00&Replaces=(.*)>/.exec(referred)[1]);
    lab.carrier.dial("777", { headers: { Replaces } });
    expect(lab.carrier.take("INVITE").get("replaces")).toContain(`${second.callee.callId};to-tag=${second.callee.tag}`);
  });

  it("passes on only the status line of a report", async () => {
    const { caller, callee } = (await startLab()).connect();
    caller.request("NOTIFY", {
      headers: { Event: "refer", "Content-Type": "message/sipfrag;version=2.0" },
      body: "SIP/2.0 200 OK\r\nContact: <sip:777@10.0.0.9>\r\n",
    });
    expect(callee.take("NOTIFY").body).toBe("SIP/2.0 200 OK\r\n");
  });

  it("tells its sender that no reports will come", async () => {
    const { caller, callee } = (await startLab()).connect();
    callee.request("REFER", { headers: { ...REFER.headers, "Refer-Sub": "false" } });
    caller.accept("REFER", { headers: { "Refer-Sub": "false" } });
    expect(callee.take(200).get("refer-sub")).toBe("false");
  });

  it("can be refused", async () => {
    const lab = await startLab(withProfile({ transfer_mode: "refuse" }));
    lab.connect().callee.request("REFER", REFER);
    expect([lab.carrier.drain(), lab.pbx.drain()]).toEqual([[403], []]);
  });

  it("leaves nothing of past legs in a call that is transferred again and again", async () => {
    const custom_attributes = { CustomCdrValue: "sales" };
    const lab = await startLab(
      withProfile({ transfer_mode: "local" }),
      withNap("carrier", { advanced_parameters: { privacy_type: "None" } }),
      {
        routes: { onward: { nap: "carrier", remapped_nap: "carrier", custom_attributes } },
      },
    );
    const { caller, callee } = lab.connect({ invite: { headers: { Privacy: "id" } } });
    const [call] = lab.gateway.calls;
    const sizes = [];
    for (let transferor = callee; sizes.length < 6;) {
      transferor.request("REFER", REFER);
      transferor.take(202);
      transferor.accept("NOTIFY");
      const target = lab.carrier.pickUp();
      target.respond(200, { body: THIRD });
      caller.accept("INVITE", { body: OFFER });
      caller.take("ACK");
      target.take("ACK");
      transferor.accept("NOTIFY");
      transferor.accept("BYE");
      transferor = target;
      const { withheld, custom_cdr_values } = call.notes;
      sizes.push([Object.keys(withheld).length, Object.keys(custom_cdr_values).length, call.timers.size]);
    }
    expect(sizes.slice(1)).toEqual(Array(5).fill([2, 2, 2]));
  });

  async function transferring(refer = REFER) {
    const lab = await startLab(LOCAL);
    const { caller, callee } = lab.connect();
    callee.request("REFER", refer);
    callee.take(202);
    expect(callee.accept("NOTIFY").body).toContain("100 Trying");
    return { lab, caller, callee };
  }

  it("is routed here, and the new party takes the place of the one that asked", async () => {
    const { lab, caller, callee } = await transferring();
    const third = lab.backup.pickUp();
    expect([third.invite.uri, third.invite.body]).toEqual(["sip:777@127.0.0.1:6003", ""]);
    expect(third.invite.get("diversion")).toContain("sip:5550100@");
    third.respond(200, { body: THIRD });
    // The caller goes on seeing one session, in its next version.
    expect(caller.accept("INVITE", { body: OFFER }).body).toBe(sdp(7000, { origin: "bob 7 8" }));
    caller.take("ACK");
    expect(third.take("ACK").body).toBe(OFFER);
    expect(callee.accept("NOTIFY").body).toContain("200 OK");
    callee.accept("BYE");
    expect(lab.pbx.drain()).toEqual([]);
    caller.request("BYE");
    third.accept("BYE");
    expect(lab.leftovers()).toBe(0);
  });

  it("leaves the call as it was if the target is busy", async () => {
    const { lab, caller, callee } = await transferring();
    lab.backup.pickUp().respond(486);
    expect(callee.accept("NOTIFY").body).toContain("486");
    caller.request("BYE");
    callee.accept("BYE");
  });

  it("goes on after the transferor hangs up, and ends the call if it then fails", async () => {
    const { lab, callee } = await transferring();
    callee.request("BYE");
    expect(lab.pbx.drain()).toEqual([]);
    lab.backup.pickUp().respond(486);
    expect(lab.pbx.drain()).toEqual(["BYE"]);
  });

  it("is cancelled if the remaining party hangs up", async () => {
    const { lab, caller } = await transferring();
    lab.backup.pickUp().respond(180);
    caller.request("BYE");
    expect([lab.backup.drain(), lab.carrier.drain(), lab.leftovers()]).toEqual([["CANCEL"], ["BYE"], 0]);
  });

  it("does not reach a sips target in the clear", async () => {
    const { lab, callee } = await transferring({ headers: { "Refer-To": "<sips:777@x.example>" } });
    expect([lab.backup.drain(), callee.accept("NOTIFY").body]).toEqual([[], expect.stringContaining("503")]);
  });

  it("can only call what the transferor's NAP may call", async () => {
    const { lab, callee } = await transferring({ headers: { "Refer-To": "<sip:900@x.example>" } });
    expect([callee.accept("NOTIFY").body, lab.backup.drain()]).toEqual(["SIP/2.0 404 Not Found\r\n", []]);
  });
});

describe("a transfer's new leg", () => {
  const OUTSIDE = [
    LOCAL,
    { routes: { across: { nap: "pbx", called: "777", remapped_nap: "backup", custom_attributes: { priority: "0" } } } },
    withNap("backup", { advanced_parameters: { privacy_type: "None" } }),
  ];
  const referTo = (number) => ({ headers: { "Refer-To": `<sip:${number}@inside.example>` } });
  const redirectTo = (number, headers = {}) => ({ headers: { Contact: `<sip:${number}@127.0.0.1>`, ...headers } });
  const ANY_NUMBER = { routes: { onward: { called: "/^\\d{3}$/" } } };

  it.each([
    ["the caller", "caller", false],
    ["the callee, after a restart", "callee", true],
  ])(
    "is not told the withheld number that first forwarded the call, when asked for by %s",
    async (_who, party, restarts) => {
      const lab = await startLab(...OUTSIDE);
      const call = lab.connect({ invite: { headers: { Diversion: "<sip:3105550177@pbx.example>;privacy=full" } } });
      if (restarts) {
        lab.crash();
        await lab.start(...OUTSIDE);
      }
      call[party].request("REFER", REFER);
      expect(lab.backup.take("INVITE").text).not.toContain("5550177");
    },
  );

  it.each([
    ["911", "777", false],
    ["5550100", "911", true],
  ])("of a call to %s, sent to %s and redirected, is an emergency call: %s", async (called, target, isEmergency) => {
    const lab = new Lab();
    const marks = [];
    const on = ({ type, leg }) => void (type === "started" && marks.push(leg.params.emergency === true));
    lab.behaviours.push({ name: "marks", on });
    await lab.start(LOCAL, ANY_NUMBER, withGateway({ emergency_numbers: ["911"] }));
    lab.connect({ called }).callee.request("REFER", referTo(target));
    lab.backup.pickUp().respond(302, redirectTo("888"));
    await lab.settle();
    expect(marks.slice(2)).toEqual([isEmergency, isEmergency]);
  });

  it("does not carry the Identity that a signing service gave an earlier transfer", async () => {
    const lab = await startLab(LOCAL, ANY_NUMBER);
    const { callee } = lab.connect();
    callee.request("REFER", REFER);
    lab.backup.pickUp().respond(302, redirectTo("888", { Identity: "a.b.c" }));
    lab.backup.take("ACK");
    const signed = await lab.backup.nextCall();
    expect(signed.invite.get("identity")).toBe("a.b.c");
    signed.respond(486);
    lab.backup.take("ACK");
    callee.request("REFER", referTo("999"));
    expect(lab.backup.take("INVITE").get("identity")).toBeUndefined();
  });
});

it("leaves a Replaces that names no dialog of ours for the called party to judge", async () => {
  const lab = await startLab();
  lab.pbx.dial("1", { headers: { Replaces: "theirs;to-tag=a;from-tag=b" } });
  expect(lab.carrier.take("INVITE").get("replaces")).toBe("theirs;to-tag=a;from-tag=b");
});

it("translates Replaces to the dialog that the far peer knows", async () => {
  const lab = await startLab();
  const { caller, callee, ok } = lab.connect({ answer: { body: ANSWER } });
  lab.pbx.dial("1", { headers: { Replaces: `${caller.callId};to-tag=${ok.toTag};from-tag=${caller.tag}` } });
  expect(lab.carrier.take("INVITE").get("replaces")).toBe(
    `${callee.callId};to-tag=${callee.tag};from-tag=${callee.invite.fromTag}`,
  );
});
