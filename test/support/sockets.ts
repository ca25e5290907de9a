import { createSocket } from "node:dgram";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Peer } from "./peer.js";
import { defer } from "./resources.js";

const wait = () => sleep(5);

/** Drops repeats, so that a slow machine changes nothing. A 200 is repeated on any transport (RFC 3261 §13.3.1.4). */
function receiveOnce(peer, text) {
  if (!peer.history.some((message) => message.text === text)) peer.receive(text);
}

/** A Peer on a real UDP port. */
export async function udpPeer(port, gatewayPort, address = "127.0.0.1") {
  const socket = createSocket(address.includes(":") ? "udp6" : "udp4").bind(port, address);
  await once(socket, "listening");
  defer(() => once(socket.close(), "close"));
  const send = (text) => socket.send(Buffer.from(text, "latin1"), gatewayPort, address);
  const peer = new Peer({
    address,
    port,
    gateway: `${address.includes(":") ? `[${address}]` : address}:${gatewayPort}`,
    send,
    wait,
  });
  socket.on("message", (bytes) => receiveOnce(peer, bytes.toString("latin1")));
  return peer;
}

/** A Peer on a TCP or TLS connection. */
export function streamPeer(socket, port, gatewayPort, transport = "TCP") {
  defer(() => socket.destroy());
  const peer = new Peer({
    port,
    gateway: `127.0.0.1:${gatewayPort}`,
    transport,
    send: (text) => socket.write(text, "latin1"),
    wait,
  });
  let buffer = "";
  socket.on("error", () => undefined);
  socket.on("data", (bytes) => {
    buffer += bytes.toString("latin1");
    for (let found; (found = /Content-Length: (\d+)\r\n\r\n/.exec(buffer));) {
      const end = found.index + found[0].length + Number(found[1]);
      if (end > buffer.length) break;
      receiveOnce(peer, buffer.slice(0, end));
      buffer = buffer.slice(end);
    }
  });
  return peer;
}
