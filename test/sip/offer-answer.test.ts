import { describe, expect, it } from "@jest/globals";
import { OfferAnswer } from "../../src/sip/offer-answer.js";
import { answerFrom } from "../../src/sip/sdp-answer.js";
import { sdpOf, withSdp } from "../../src/sip/sdp.js";
import { SessionLayout } from "../../src/sip/session-layout.js";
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
    machine.receiveFirstResponse("", "unreliable");
    expect(machine.state).toBe("awaitingFirstAnswer");
    machine.receiveFirstResponse(theirs(5000), "final");
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("has their offer answered in a response", () => {
    const { machine, inForce } = fresh();
    machine.receivedInvite(theirs(5000));
    expect(machine.state).toBe("owingFirstAnswer");
    expect(machine.sendFirstResponse(ours(4000), true)).toBe(ours(4000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("of ours without an offer owes the answer in its ACK", () => {
    const { machine, inForce } = fresh();
    machine.sentInvite("");
    machine.receiveFirstResponse(theirs(5000), "final");
    expect(machine.state).toBe("owingLateAnswer");
    machine.sendAcknowledgement(ours(4000));
    expect([machine.state, inForce]).toEqual(["stable", established().inForce]);
  });

  it("of theirs without an offer brings the answer in its ACK", () => {
    const { machine, inForce } = fresh();
    machine.receivedInvite("");
    machine.sendFirstResponse(ours(4000), true);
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
    expect([machine.state, inForce.localSdp, inForce.remoteSdp]).toEqual(["stable", ours(4000), theirs(5000)]);
  });

  it("of ours uses up its version even if it is refused, unless it is made again", () => {
    const { machine } = established();
    const refused = (port) => [machine.sendRequest(ours(port)), machine.refuse()][0];
    expect([4002, 4002, 4000, 4004].map(refused)).toEqual([ours(4002, 2), ours(4002, 2), ours(4000, 3), ours(4004, 4)]);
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

const session = (...lines) => `${["v=0", "c=IN IP4 127.0.0.1", ...lines].join("\r\n")}\r\n`;

describe("an answer from a party's last SDP", () => {
  it("has the common formats under its own numbers, the mirrored direction, and every m= line", () => {
    const own = session("m=audio 5000 RTP/AVP 8 0 96", "a=rtpmap:8 PCMA/8000", "a=rtpmap:96 telephone-event/8000");
    const offer = session(
      "a=sendonly",
      "m=audio 4000 RTP/AVP 0 101",
      "a=rtpmap:101 TELEPHONE-EVENT/8000/1",
      "m=video 4002 RTP/AVP 34",
    );
    expect(answerFrom(own, offer)).toBe(
      session("m=audio 5000 RTP/AVP 0 96", "a=rtpmap:96 telephone-event/8000", "a=recvonly", "m=video 0 RTP/AVP 34"),
    );
  });

  it("has one key, under the offer's tag", () => {
    const own = session("m=audio 5000 RTP/SAVP 0", "a=crypto:1 A inline:a", "a=crypto:2 B inline:b");
    const answer = answerFrom(own, session("m=audio 4000 RTP/SAVP 0", "a=crypto:7 B inline:c"));
    expect(answer).toBe(session("m=audio 5000 RTP/SAVP 0", "a=crypto:7 B inline:b", "a=sendrecv"));
    expect(answerFrom(own, session("m=audio 4000 RTP/SAVP 0", "a=crypto:7 C inline:c"))).toBeUndefined();
  });

  it.each(["m=audio 4000 RTP/AVP 18 13", "m=audio 4000 RTP/SAVP 0", "m=image 4000 udptl t38", "m=audio 0 RTP/AVP 0"])(
    "does not exist for %s",
    (line) => expect(answerFrom(session("m=audio 5000 RTP/AVP 0 13"), session(line))).toBeUndefined(),
  );
});

describe("an offer that is fitted to a session", () => {
  const present = session("m=audio 4000 RTP/AVP 0 96", "a=rtpmap:96 telephone-event/8000");
  function fit(...lines) {
    const layout = new SessionLayout();
    layout.remember(present);
    return { layout, offer: layout.fitOffer(session(...lines), present) };
  }

  it("loses a codec whose number is taken", () => {
    const { offer } = fit("m=audio 7000 RTP/AVP 96 8", "a=rtpmap:96 opus/48000/2", "a=fmtp:96 stereo=1");
    expect(offer).toBe(session("m=audio 7000 RTP/AVP 8"));
  });

  it("gets a new m= line if that was its only codec", () => {
    const lines = ["m=audio 7000 RTP/AVP 96", "a=rtpmap:96 opus/48000/2"];
    const { layout, offer } = fit(...lines);
    expect(offer).toBe(session("m=audio 0 RTP/AVP 0", ...lines));
    expect(layout.restoreAnswer(offer)).toBe(session(...lines));
  });

  it("puts fax in the place of audio, and further streams after it", () => {
    const [fax, video, audio] = ["m=image 7000 udptl t38", "m=video 7002 RTP/AVP 34", "m=audio 7004 RTP/AVP 0"];
    expect([fit(fax).offer, fit(video, audio).offer]).toEqual([session(fax), session(audio, video)]);
  });

  it("keeps to a payload type that an earlier exchange has dropped", () => {
    const { machine, inForce } = fresh(present, theirs(5000));
    machine.receiveRequest(theirs(5000));
    machine.sendResponse(ours(4000));
    const offer = session("m=audio 7000 RTP/AVP 96 8", "a=rtpmap:96 opus/48000/2");
    expect(machine.layout.fitOffer(offer, inForce.localSdp)).not.toContain("opus");
  });
});

it("adds SDP to a multipart body, and takes it out again", () => {
  const type = 'multipart/mixed; boundary="b 1"';
  const body = "--b 1\r\nContent-Type: application/isup\r\n\r\n\x09\r\n--b 1--\r\n";
  const both = withSdp({ type, body }, ours(4000));
  expect([sdpOf({ body: both.body, get: () => both.type }), withSdp(both, "")]).toEqual([ours(4000), { type, body }]);
});
