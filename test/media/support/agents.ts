/**
 * A caller and the forks of a callee that keep strictly to offer and answer (RFC 3264, RFC 6337). They respond by
 * themselves, and throw when the gateway breaks a rule. To move, one takes another phone.
 */
import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@jest/globals";
import { Party } from "../../support/peer.js";
import { Phone } from "./phone.js";

export const ISUP = { body: "\x09\x00", headers: { "Content-Type": "application/isup;version=itu-t92+" } };
const ORIGIN = /^o=(\S+ \S+) (\d+) (.*)$/m;
const sdpIn = (message) => (message.get("content-type") === "application/sdp" ? message.body : "");

/** Resolves once a packet that `from` sends to its target has come to `to`. */
export async function reaches(from, to) {
  const payload = randomBytes(160);
  for (let tries = 0; !to.packets.some((packet) => payload.equals(packet.payload)); tries++) {
    if (tries === 150) throw new Error(`Audio sent to port ${from.target} did not reach port ${to.rtp.address().port}`);
    from.send(from.packet(payload));
    await sleep(1 + tries);
  }
}

/** RFC 3264 §8. */
export function expectSuccessor(previous, next) {
  if (previous === "" || previous === next) return;
  const [, session, version, place] = ORIGIN.exec(previous);
  expect(ORIGIN.exec(next).slice(1)).toEqual([session, String(Number(version) + 1), place]);
}

/** One end of one dialog. */
class End {
  /** The gateway's SDP in force, and the last that it sent. */
  remote = "";
  lastSeen = "";
  version = 0;
  /** The first offer and answer are complete, so further ones may be made. */
  isAgreed = false;
  /** What it does with the next offer. */
  refuses = false;
  moves = false;
  /** Requests that it has had, and those that it leaves unanswered while it is slow. */
  requests = [];
  held = [];
  isSlow = false;

  constructor(call, party, phone, allowsUpdate) {
    Object.assign(this, { call, party, phone, allowsUpdate });
  }

  describe(phone = this.phone) {
    return phone.sdp({ origin: `end 1 ${++this.version}` });
  }

  see(sdp) {
    expectSuccessor(this.lastSeen, sdp);
    this.lastSeen = sdp;
    return sdp;
  }

  /** Offers another phone, or asks for an offer. Resolves to the status, if the response has come. */
  async offer(method, { isEmpty = false } = {}) {
    await this.send(method, isEmpty);
    await this.call.settle();
    return this.status;
  }

  async send(method, isEmpty, headers = {}) {
    this.status = undefined;
    this.offered = isEmpty ? undefined : await this.call.newPhone();
    this.pending = this.party.request(method, { headers, body: isEmpty ? "" : this.describe(this.offered) });
  }

  async answer(offer) {
    this.remote = offer;
    if (this.moves) this.phone = await this.call.newPhone();
    this.moves = false;
    return this.describe();
  }

  async onRequest(request) {
    const { party } = this;
    const { method } = request;
    const sdp = sdpIn(request);
    if (this.isSlow && method === "UPDATE") return this.held.push(request);
    this.requests.push(method);
    if (method === "BYE") throw new Error(`The gateway hung up:\n${request.text}`);
    if (method === "ACK") {
      if (sdp !== "") this.remote = this.see(sdp);
      return;
    }
    if (method === "UPDATE") expect([this.allowsUpdate !== "no", this.isAgreed]).toEqual([true, true]);
    if (sdp !== "") this.see(sdp);
    if (method === "UPDATE" && this.allowsUpdate === "unknown") return party.respond(501, { to: request });
    if (sdp === "") return party.respond(200, { to: request, body: method === "INVITE" ? this.describe() : "" });
    if (this.pending) return party.respond(491, { to: request });
    if (this.refuses) return party.respond(488, { to: request });
    party.respond(200, { to: request, body: await this.answer(sdp) });
  }

  async release() {
    this.isSlow = false;
    for (const request of this.held.splice(0)) await this.onRequest(request);
    await this.call.settle();
  }

  async onResponse(response) {
    const { party, offered } = this;
    if (response.sequence !== this.pending?.sequence || response.status < 200) return;
    this.pending = undefined;
    this.status = response.status;
    if (response.method === "INVITE") party.learn(response);
    if (response.status >= 300) return response.method === "INVITE" && party.ack();
    const sdp = this.see(sdpIn(response));
    if (!offered) return party.ack({ body: await this.answer(sdp) });
    this.remote = sdp;
    this.phone = offered;
    this.call.moves++;
    if (response.method === "INVITE") party.ack();
  }
}

class CallerEnd extends End {
  version = 1;

  /** Only the first SDP in the responses to the INVITE counts (RFC 3261 §13.2.1). */
  async onInviteResponse(response) {
    const { party, call } = this;
    const sdp = sdpIn(response);
    const sequence = response.get("rseq");
    const isReliable = response.status === 200 || sequence !== undefined;
    if (sequence !== undefined && sequence === this.lastSequence) return;
    this.lastSequence = sequence;
    party.learn(response);
    const isFirst = this.remote === "" && sdp !== "";
    if (isFirst) this.remote = this.see(sdp);
    else if (sdp !== "") expect(sdp).toBe(this.remote);
    if (!isReliable) return;
    if (!call.hasOffer || response.status === 200) expect(this.remote).not.toBe("");
    const completes = !this.isAgreed && sdp !== "";
    this.isAgreed ||= completes;
    const body = completes && !call.hasOffer ? this.describe() : "";
    if (response.status === 200) {
      call.caller = this;
      call.ok = response;
      return party.request("ACK", { sequence: 1, body });
    }
    const headers = { RAck: `${sequence} 1 INVITE` };
    const offers = completes && call.hasOffer && call.offersInPrack;
    this.prack = () => (offers ? this.send("PRACK", false, headers) : party.request("PRACK", { headers, body }));
    if (!call.delaysPrack) await this.prack();
  }
}

class CalleeEnd extends End {
  sequence = 0;
  first = "";

  get headers() {
    return { Allow: { yes: "INVITE, UPDATE", no: "INVITE" }[this.allowsUpdate] };
  }

  /** Its answer to the INVITE, or its offer. */
  firstSdp() {
    this.first ||= this.describe();
    return this.first;
  }

  /** Takes another phone without an offer, as a carrier does between ringback and the called party. */
  async changeAnswer() {
    this.phone = await this.call.newPhone();
    this.first = "";
  }

  async progress(status, { isReliable = false, hasSdp = status === 183 } = {}) {
    const headers = { ...this.headers, ...(isReliable && { Require: "100rel", RSeq: ++this.sequence }) };
    this.isAgreed ||= isReliable && hasSdp;
    this.party.respond(status, { headers, body: hasSdp ? this.firstSdp() : "" });
    await this.call.settle();
  }

  async pickUp({ body = this.firstSdp(), headers = {} } = {}) {
    this.isAgreed = true;
    this.call.callee = this;
    this.party.respond(200, { headers: { ...this.headers, ...headers }, body });
    await this.call.settle();
  }
}

export class AgentCall {
  callerEnds = [];
  forks = [];
  /** Of the responses to the INVITE. */
  statuses = [];
  /** How many offers of another phone were accepted. */
  moves = 0;
  offersInPrack = false;
  delaysPrack = false;
  usedPhones = 0;

  /** `allowsUpdate` is "yes" or "no", and `prack` the header that names 100rel. */
  static async dial(lab, { hasOffer = true, prack = "Supported", allowsUpdate = "yes" } = {}) {
    const call = Object.assign(new AgentCall(), { lab, hasOffer, allowsUpdate });
    call.phone = await call.newPhone();
    const headers = { Allow: allowsUpdate === "yes" ? "UPDATE" : undefined, ...(prack && { [prack]: "100rel" }) };
    call.dialled = lab.pbx.dial("1", { headers, body: hasOffer ? call.phone.sdp({ origin: "end 1 1" }) : "" });
    call.invite = await lab.carrier.next("INVITE");
    call.inGateway = [...lab.gateway.calls].at(-1);
    return call;
  }

  /** Calls in one lab share their phones. */
  async newPhone() {
    this.lab.phones ??= [];
    const index = this.usedPhones++;
    this.lab.phones[index] ??= await Phone.open();
    return this.lab.phones[index];
  }

  /** `allowsUpdate` may also be "unsaid", or "unknown" for one that does not say and answers 501. */
  async fork(allowsUpdate = "yes") {
    const end = new CalleeEnd(this, this.lab.carrier.pickUp(this.invite), await this.newPhone(), allowsUpdate);
    end.remote = end.see(this.invite.body);
    this.forks.push(end);
    return end;
  }

  /** Until the gateway has nothing left to do and nobody has a message to read. */
  async settle() {
    const { pbx, carrier, clock } = this.lab;
    for (let quiet = 0; quiet < 2; quiet++) {
      await new Promise((resolve) => this.inGateway.emit(resolve));
      clock.flush();
      if (pbx.inbox.length + carrier.inbox.length > 0) quiet = -1;
      for (const message of pbx.inbox.splice(0)) await this.toCaller(message);
      for (const message of carrier.inbox.splice(0)) await this.toCallee(message);
    }
  }

  async toCaller(message) {
    if (message.status === 100) return;
    const tag = message.status ? message.toTag : message.fromTag;
    let end = this.callerEnds.find((each) => each.tag === tag);
    if (!end) {
      end = new CallerEnd(this, Object.assign(new Party(), this.dialled), this.phone, this.allowsUpdate);
      end.tag = tag;
      this.callerEnds.push(end);
    }
    if (!message.status) return end.onRequest(message);
    if (message.sequence !== 1) return end.onResponse(message);
    if (message.status >= 300) throw new Error(`The call failed:\n${message.text}`);
    this.statuses.push(message.status);
    return end.onInviteResponse(message);
  }

  toCallee(message) {
    const end = this.forks.find(({ party }) => party.tag === (message.status ? message.fromTag : message.toTag));
    return message.status ? end.onResponse(message) : end.onRequest(message);
  }

  /** Each end sends to the SDP that it holds to be in force, and the other's present phone must get it. */
  async expectAudio(caller = this.caller, callee = this.callee) {
    caller.phone.aim({ body: caller.remote });
    callee.phone.aim({ body: callee.remote });
    await Promise.all([reaches(caller.phone, callee.phone), reaches(callee.phone, caller.phone)]);
  }

  async hangUp() {
    const { lab, caller, callee } = this;
    caller.party.request("BYE");
    callee.party.respond(200, { to: await lab.carrier.next("BYE") });
    await new Promise((resolve) => this.inGateway.emit(resolve));
    lab.pbx.drain();
  }
}
