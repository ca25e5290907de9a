import { describe, expect, it } from "@jest/globals";
import { ANCHORED, startMediaLab, withColumns } from "../media/support/calls.js";
import { Phone } from "../media/support/phone.js";
import { withNap } from "../support/lab.js";
import { eventually } from "../support/resources.js";

const BEHIND_NAT = withNap("pbx", { network_address_translation: { remote_method_rtp: "Source Address" } });

describe("the embedded engine behind NAT", () => {
  it("lets no late packet from the old port undo a re-INVITE", async () => {
    const lab = await startMediaLab(ANCHORED, BEHIND_NAT);
    const { caller, callee, alice, bob } = await lab.talk();
    alice.burst(400, 1);
    await bob.receives(1);
    const moved = await Phone.open();
    await lab.renegotiate(caller, moved.sdp(), callee, bob.sdp());
    alice.burst(400, 1);
    await bob.receives(2);
    bob.burst(1000, 5);
    await moved.receives(5);
    expect(alice.packets).toEqual([]);
  });

  it("latches anew after a re-INVITE that keeps the private address", async () => {
    const lab = await startMediaLab(ANCHORED, BEHIND_NAT);
    const offer = (await Phone.open(0, "127.0.0.3")).sdp({ address: "127.0.0.3" });
    const { caller, callee, ok, alice, bob } = await lab.talk({ offer });
    alice.burst(400, 1);
    await bob.receives(1);
    await lab.renegotiate(caller, offer, callee, bob.sdp());
    const moved = (await Phone.open()).aim(ok).sing(700);
    bob.sing(1000);
    expect(await Promise.all([bob.hears(700), moved.hears(1000)])).toEqual(["700", "1000"]);
  });
});

describe("digits in the embedded engine", () => {
  it("are collected from an offer of telephone-event/8000/1", async () => {
    const lab = await startMediaLab(withColumns({ collect_digits: "2", collect_as_called: "true" }));
    const alice = await Phone.open();
    const early = await lab.pbx.dial("1", { body: alice.sdp().replace("event/8000", "event/8000/1") }).next(183);
    expect(early.body).toContain("a=rtpmap:101 telephone-event/8000");
    alice.aim(early).press("42");
    expect((await lab.carrier.nextCall()).invite.uri).toMatch(/^sip:42@/);
  });

  it("cross both ways when the answer numbers them 96 against 101", async () => {
    const lab = await startMediaLab(ANCHORED);
    const bob = await Phone.open();
    const { alice, ok } = await lab.talk({ bob, answer: bob.sdp().replace(/\b101\b/g, "96") });
    alice.press("12", Number(/(\d+) telephone-event/.exec(ok.body)[1]));
    bob.press("34", 101);
    await eventually(() => expect([bob.keys(96), alice.keys(101)]).toEqual(["12", "34"]));
  });
});
