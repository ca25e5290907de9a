/** rtpengine in userspace on loopback, and SRTP for a phone that talks to it. */
import { createCipheriv, createHmac } from "node:crypto";
import { launch } from "../../support/processes.js";
import { freePort, temporaryDirectory } from "../../support/resources.js";

export async function launchRtpengine({ min_port, max_port }, address = undefined, more = ["--interface=127.0.0.1"]) {
  address ??= `127.0.0.1:${await freePort()}`;
  const options = [
    "--config-file=none",
    "--foreground",
    "--log-stderr",
    "--table=-1",
    "--num-threads=1",
    "--log-level=6",
  ];
  const places = [...more, `--listen-ng=${address}`, `--port-min=${min_port}`, `--port-max=${max_port}`];
  const daemon = launch("rtpengine", [...options, ...places], { cwd: temporaryDirectory() });
  await daemon.waitFor(/Startup complete/);
  return Object.assign(daemon, { address });
}

const xor = (a, b) => Buffer.from(a.map((byte, at) => byte ^ (b[at] ?? 0)));
const counterMode = (key, start, data) =>
  createCipheriv("aes-128-ctr", key, Buffer.concat([start, Buffer.alloc(2)])).update(data);

/** AES_CM_128_HMAC_SHA1_80 (RFC 3711 §4), for a stream whose sequence number does not wrap. */
export function srtpOf(master) {
  const derive = (label, length) =>
    counterMode(master.subarray(0, 16), xor(master.subarray(16), [0, 0, 0, 0, 0, 0, 0, label]), Buffer.alloc(length));
  const [key, authentication, salt] = [derive(0, 16), derive(1, 20), derive(2, 14)];
  const tagOf = (packet) =>
    createHmac("sha1", authentication).update(packet).update(Buffer.alloc(4)).digest().subarray(0, 10);
  const cipher = (packet) => {
    const start = xor(salt, [0, 0, 0, 0, ...packet.subarray(8, 12), 0, 0, 0, 0, ...packet.subarray(2, 4)]);
    return Buffer.concat([packet.subarray(0, 12), counterMode(key, start, packet.subarray(12))]);
  };
  return {
    protect: (packet) => Buffer.concat([cipher(packet), tagOf(cipher(packet))]),
    unprotect(packet) {
      if (!tagOf(packet.subarray(0, -10)).equals(packet.subarray(-10))) throw new Error("A packet is not valid SRTP");
      return cipher(packet.subarray(0, -10));
    },
  };
}
