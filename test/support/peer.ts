/** A SIP peer that a test drives by hand. It writes its messages itself, so that it shares no mistake with the stack. */
import { parseMessage } from "../../src/sip/message.js";
import { LONGEST_WAIT } from "./resources.js";

let lastId = 0;
const newId = () => `t${++lastId}`;

export function sdp(
  port = 4000,
  { formats = "0 8 101", attributes = [], origin = "alice 1 1", address = "127.0.0.1" } = {},
) {
  const lines = [
    "v=0",
    `o=${origin} IN IP4 ${address}`,
    "s=-",
    `c=IN IP4 ${address}`,
    "t=0 0",
    `m=audio ${port} RTP/AVP ${formats}`,
  ];
  return [...lines, ...(formats.includes("101") ? ["a=rtpmap:101 telephone-event/8000"] : []), ...attributes, ""].join(
    "\r\n",
  );
}
export const OFFER = sdp(4000);
export const ANSWER = sdp(5000, { formats: "0 101", origin: "bob 7 7" });

/** A header whose value is undefined is left out, and a list gives several lines. */
function compose(start, headers, body = "") {
  const all = { ...(body && { "Content-Type": "application/sdp" }), ...headers, "Content-Length": body.length };
  const lines = Object.entries(all).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${name}: ${value}\r\n`),
  );
  return `${start}\r\n${lines.join("")}\r\n${body}`;
}

export const kindOf = (message) => message.status || message.method;

/** One end of a call. Options are `headers` and `body`. */
export class Party {
  sequence = 0;
  tag = newId();

  constructor(peer) {
    this.peer = peer;
  }

  request(
    method,
    { headers = {}, body = "", branch = `z9hG4bK${newId()}`, sequence = ++this.sequence, uri = this.target } = {},
  ) {
    const { peer } = this;
    const Via = `SIP/2.0/${peer.transport} ${peer.place};branch=${branch}`;
    const identity = { From: this.local, To: this.remote, "Call-ID": this.callId, CSeq: `${sequence} ${method}` };
    const text = compose(
      `${method} ${uri} SIP/2.0`,
      { Via, "Max-Forwards": 70, ...identity, Contact: `<sip:peer@${peer.place}>`, ...headers },
      body,
    );
    peer.send(text);
    const sent = parseMessage(text);
    if (method === "INVITE") this.lastInvite = sent;
    return sent;
  }

  /** To the INVITE that began the call, unless `to` is another request. */
  respond(status, { headers = {}, body = "", to = this.invite, tag = this.tag } = {}) {
    const identity = {
      From: to.from,
      To: to.toTag || status === 100 ? to.to : `${to.to};tag=${tag}`,
      "Call-ID": to.callId,
      CSeq: to.get("cseq"),
    };
    const text = compose(
      `SIP/2.0 ${status} Reason`,
      { Via: [...to.lines("via")], ...identity, Contact: `<sip:peer@${this.peer.place}>`, ...headers },
      body,
    );
    this.peer.send(text);
    return text;
  }

  /** The peer's next message, which has to be of this method or status. */
  take(kind) {
    return this.learn(this.peer.take(kind));
  }

  /** Like `take`, but waits for the message: for real sockets, and for steps that await something. */
  async next(kind) {
    return this.learn(await this.peer.next(kind));
  }

  /** Takes a request, and answers it. */
  accept(method, options = {}) {
    const request = this.take(method);
    this.respond(200, { ...options, to: request });
    return request;
  }

  /** Acknowledges the last final response to an INVITE. */
  ack(options = {}) {
    const { lastInvite, lastFinal } = this;
    const failure = lastFinal.status >= 300 && {
      branch: lastInvite.branch,
      uri: lastInvite.uri,
      headers: { To: lastFinal.to },
    };
    return this.request("ACK", { sequence: lastFinal.sequence, ...failure, ...options });
  }

  cancel(headers = {}) {
    const { branch, sequence, uri, to } = this.invite;
    return this.request("CANCEL", { branch, sequence, uri, headers: { To: to, ...headers } });
  }

  learn(message) {
    if (message.method !== "INVITE" || message.status <= 100) return message;
    if (message.status >= 200) this.lastFinal = message;
    if (message.status < 300) [this.remote, this.target] = [message.to, /<(.*?)>/.exec(message.get("contact"))[1]];
    return message;
  }
}

export class Peer {
  inbox = [];
  /** Every message that it ever got. */
  history = [];

  /** `send` puts text on the wire, and `wait` lets the gateway get on. */
  constructor({ address = "127.0.0.1", port, gateway, transport = "UDP", send, wait }) {
    Object.assign(this, {
      address,
      port,
      gateway,
      transport,
      send,
      wait,
      place: `${address.includes(":") ? `[${address}]` : address}:${port}`,
    });
  }

  receive(text) {
    const message = parseMessage(text);
    if (!message || message.problem) throw new Error(`The gateway sent a malformed message:\n${text}`);
    this.inbox.push(message);
    this.history.push(message);
  }

  /** What it has got since the last look, 100 Trying aside. */
  drain() {
    return this.inbox
      .splice(0)
      .map(kindOf)
      .filter((kind) => kind !== 100);
  }

  take(kind) {
    while (kind !== 100 && this.inbox[0]?.status === 100) this.inbox.shift();
    const message = this.inbox.shift();
    if (!message || kindOf(message) !== kind)
      throw new Error(`Expected ${kind} at ${this.place}, but got ${message?.text ?? "nothing"}`);
    return message;
  }

  async next(kind) {
    for (
      const deadline = Date.now() + LONGEST_WAIT;
      !this.inbox.some((message) => kind === 100 || message.status !== 100) && Date.now() < deadline;
    )
      await this.wait();
    return this.take(kind);
  }

  /** A party outside any call yet, for requests such as OPTIONS and REGISTER. */
  party(called = "5550100", from = "<sip:5550199@pbx.example>") {
    const party = new Party(this);
    const target = `sip:${called}@${this.gateway}`;
    return Object.assign(party, {
      callId: `${newId()}@pbx.example`,
      local: `${from};tag=${party.tag}`,
      remote: `<${target}>`,
      target,
    });
  }

  dial(called = "5550100", { from = undefined, body = OFFER, ...options } = {}) {
    const party = this.party(called, from);
    party.invite = party.request("INVITE", { body, ...options });
    return party;
  }

  /** The called end of the INVITE that has come. */
  pickUp(invite = this.take("INVITE")) {
    const party = new Party(this);
    const target = /<(.*?)>/.exec(invite.get("contact"))[1];
    return Object.assign(party, {
      invite,
      callId: invite.callId,
      local: `${invite.to};tag=${party.tag}`,
      remote: invite.from,
      target,
    });
  }

  async nextCall() {
    return this.pickUp(await this.next("INVITE"));
  }
}
