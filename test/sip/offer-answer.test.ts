import { describe, expect, it } from "@jest/globals";
import { OfferAnswer } from "../../src/sip/offer-answer.js";
import { sdp } from "../support/peer.js";

const ours = (port, version = 1) => sdp(port, { origin: `us 1 ${version}` });
const theirs = (port) => sdp(port, { origin: "them 1 1" });

function fresh(localSdp = "", remoteSdp = "") {
  const inForce = { localSdp, remoteSdp };
  return { inForce, machine: new OfferAnswer(inForce) };
}
const established = () => fresh(ours(4000), theirs(5000));

describe("the INVITE that begins a dialog", () => {
  it("has our offer answered in a response", () => {
    const { machine, inForce } = fresh();
    machine.sentInvite(ours(4000));
    machine.receiveFirstResponse("");
    expect(machine.state).toBe("awaitingFirstAnswer");
    machine.receiveFirstResponse(theirs(5000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("has their offer answered in a response", () => {
    const { machine, inForce } = fresh();
    machine.receivedInvite(theirs(5000));
    expect(machine.state).toBe("owingFirstAnswer");
    expect(machine.sendFirstResponse(ours(4000))).toBe(ours(4000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("of ours without an offer owes the answer in its ACK", () => {
    const { machine, inForce } = fresh();
    machine.sentInvite("");
    machine.receiveFirstResponse(theirs(5000));
    expect(machine.state).toBe("owingLateAnswer");
    machine.sendAcknowledgement(ours(4000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("of theirs without an offer brings the answer in its ACK", () => {
    const { machine, inForce } = fresh();
    machine.receivedInvite("");
    machine.sendFirstResponse(ours(4000));
    expect(machine.state).toBe("awaitingLateAnswer");
    machine.receiveAcknowledgement(theirs(5000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });
});

describe("a later request", () => {
  it("of ours keeps our origin, and raises its version only with a change", () => {
    const { machine } = established();
    expect(machine.sendRequest(sdp(4000, { origin: "other 9 9" }))).toBe(ours(4000));
    machine.receiveResponse(theirs(5000));
    expect(machine.sendRequest(sdp(4002, { origin: "other 9 9" }))).toBe(ours(4002, 2));
    expect([machine.state, machine.requester]).toEqual(["awaitingAnswer", "us"]);
  });

  it("of theirs comes into force only with our answer", () => {
    const { machine, inForce } = established();
    machine.receiveRequest(theirs(5002));
    expect([machine.requester, inForce.remoteSdp]).toEqual(["them", theirs(5000)]);
    machine.sendResponse(ours(4000));
    expect([machine.state, inForce.remoteSdp]).toEqual(["stable", theirs(5002)]);
  });

  it.each([
    ["sendRequest", ours(4002)],
    ["sendRequest", ""],
    ["receiveRequest", theirs(5002)],
    ["receiveRequest", ""],
  ])("changes nothing if it is refused (%s, %#)", (step, offer) => {
    const { machine, inForce } = established();
    machine[step](offer);
    machine.refuse();
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("does not, by its refusal, undo the exchange before it", () => {
    const { machine, inForce } = established();
    machine.sendRequest(ours(4002));
    machine.receiveResponse(theirs(5002));
    machine.receiveRequest(theirs(5004));
    machine.refuse();
    expect(inForce).toEqual({ localSdp: ours(4002, 2), remoteSdp: theirs(5002) });
  });

  it("without an offer has one in its 2xx, and the answer in its ACK", () => {
    const { machine } = established();
    const steps = [
      ["sendRequest", "", "awaitingOffer"],
      ["receiveResponse", theirs(5002), "owingLateAnswer"],
      ["sendAcknowledgement", ours(4000), "stable"],
      ["receiveRequest", "", "owingOffer"],
      ["sendResponse", ours(4000), "awaitingLateAnswer"],
      ["receiveAcknowledgement", theirs(5004), "stable"],
    ];
    for (const [step, body, state] of steps) {
      machine[step](body);
      expect(machine.state).toBe(state);
    }
  });

  it("is over if its 2xx lacks the offer that was asked for", () => {
    const { machine } = established();
    machine.sendRequest("");
    machine.receiveResponse("");
    expect(machine.state).toBe("stable");
  });
});
