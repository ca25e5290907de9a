/** Both ends of calls through a gateway that may die at any moment. Each call has a number of its own. */
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { parseMessage } from "../../src/sip/message.js";
import { ANSWER, Peer } from "../../test/support/peer.js";
import { defer } from "../../test/support/resources.js";

async function peerAt(port, gatewayPort, receive) {
  const socket = createSocket("udp4").bind(port, "127.0.0.1");
  await once(socket, "listening");
  defer(() => once(socket.close(), "close"));
  const send = (text) => socket.send(Buffer.from(text, "latin1"), gatewayPort, "127.0.0.1");
  const peer = new Peer({ port, gateway: `127.0.0.1:${gatewayPort}`, send });
  socket.on("message", (bytes) => receive(parseMessage(bytes.toString("latin1")), peer));
  return peer;
}

export class Phones {
  /** Each leg that a peer knows to be answered, as its number and direction. */
  answered = new Set();
  /** The callers whose calls are up, by Call-ID. */
  up = new Map();
  /** By Call-ID: the callers that wait for a final response, and the called parties that wait for an ACK. */
  waiting = new Map();
  ringing = new Map();
  lastNumber = 1_000_000;

  async open(ports, gatewayPort) {
    this.pbx = await peerAt(ports.pbx, gatewayPort, (message, peer) => this.receive(message, peer));
    await peerAt(ports.carrier, gatewayPort, (message, peer) => this.receive(message, peer));
    return this;
  }

  dial() {
    const number = String(++this.lastNumber);
    const caller = Object.assign(this.pbx.dial(number), { number });
    this.waiting.set(caller.callId, caller);
  }

  hangUp(caller) {
    this.up.delete(caller.callId);
    this.waiting.set(caller.callId, caller);
    caller.request("BYE");
  }

  receive(message, peer) {
    const { callId, method, status } = message;
    if (status >= 200) this.conclude(message);
    else if (status) return;
    else if (method === "INVITE") {
      if (!this.ringing.has(callId)) this.ringing.set(callId, peer.pickUp(message));
      this.ringing.get(callId).respond(200, { body: ANSWER });
    } else if (method === "ACK") {
      const callee = this.ringing.get(callId);
      if (callee) this.answered.add(`${/sip:(\d+)/.exec(callee.invite.uri)[1]} originate`);
    } else {
      if (method === "BYE") this.up.delete(callId);
      peer.party().respond(200, { to: message });
    }
  }

  conclude(response) {
    const caller = this.waiting.get(response.callId);
    if (caller?.sequence !== response.sequence) return;
    this.waiting.delete(response.callId);
    if (response.method !== "INVITE") return;
    caller.learn(response);
    caller.ack();
    if (response.status !== 200) return;
    this.answered.add(`${caller.number} answer`);
    this.up.set(caller.callId, caller);
  }
}
