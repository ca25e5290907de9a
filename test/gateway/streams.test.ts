import { once } from "node:events";
import { connect, createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { connect as connectTls, createServer as createTlsServer } from "node:tls";
import { describe, expect, it } from "@jest/globals";
import { Gateway } from "../../src/gateway/gateway.js";
import { STREAM_TIMEOUT } from "../../src/sip/transaction/large-requests.js";
import { systemNetwork } from "../../src/sip/transport/network.js";
import { systemClock } from "../../src/util/clock.js";
import { certificateFor } from "../support/certificates.js";
import { FakeClock } from "../support/clock.js";
import { TRUNK, withProfile } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { streamPeer, udpPeer } from "../support/sockets.js";
import { napAt, planOf } from "../support/tree.js";

/** A gateway on real sockets: UDP on `port`, and `server` on the port after it. */
async function start(server, { stack = {}, carrier = {}, pbx = {}, more = {}, clock = systemClock } = {}) {
  const [port, pbxPort, carrierPort] = [await freePort(), await freePort(), await freePort()];
  const context = {
    data: temporaryDirectory(),
    system: "s",
    extensions: [],
    log: () => undefined,
    recordCall: () => undefined,
  };
  const gateway = new Gateway(context, {
    clock,
    network: systemNetwork(clock),
    filters: [],
    behaviours: [],
  });
  const servers = { voip0_ts_5060: { port }, second: { port: port + 1, ...server } };
  const body = {
    sip_stacks: { sip: { ...stack, sip_transport_servers: servers } },
    naps: { pbx: napAt(pbxPort, pbx), carrier: napAt(carrierPort, carrier) },
  };
  // Over a connection, NAPs at one address cannot be told apart by their ports.
  const lenient = { routes: { out: { nap: "" } }, gateways: { gateway: { overload_delay: "1 minute" } } };
  await (await gateway.prepare(planOf([TRUNK, body, more, lenient]))).commit();
  defer(() => gateway.stop(0));
  return { gateway, port, streamPort: port + 1, pbxPort, carrierPort };
}

async function listening(server, port) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  defer(() => void server.close());
  return server;
}

async function completeCall(caller, callee) {
  callee.respond(200, { body: ANSWER });
  await caller.next(200);
  caller.ack();
  await callee.next("ACK");
  callee.request("BYE");
  caller.respond(200, { to: await caller.next("BYE") });
}

const closed = (socket) =>
  new Promise((resolve) =>
    socket
      .on("error", () => undefined)
      .resume()
      .on("close", resolve),
  );

/** A slow machine must not pass for a connection that is never made. */
const PATIENT_CLOCK = {
  ...systemClock,
  after: (delay, task) => systemClock.after(delay === STREAM_TIMEOUT ? 60_000 : delay, task),
};
const LARGE = { headers: { Identity: "x".repeat(1300) } };

describe("TCP", () => {
  it("takes messages in any pieces, and uses the caller's connection for requests back", async () => {
    const { port, streamPort, pbxPort, carrierPort } = await start({ transport: "TCP" });
    const socket = connect(streamPort, "127.0.0.1").setNoDelay(true);
    const pbx = streamPeer(socket, pbxPort, streamPort);
    const carrier = await udpPeer(carrierPort, port);
    pbx.send = (text) => [...`\r\n${text}`.match(/[^]{1,7}/g)].forEach((piece) => socket.write(piece, "latin1"));
    const caller = pbx.dial();
    await completeCall(caller, await carrier.nextCall());
    expect(caller.target).toBe(`sip:127.0.0.1:${streamPort};transport=tcp`);
  });

  it("calls out over one connection, and fails over at once if it is refused", async () => {
    const dead = await freePort();
    const ports = await start(
      { transport: "TCP" },
      {
        carrier: {
          proxy_port_type: "TCP",
          proxy_port: dead,
          alternate_proxies: [`127.0.0.1:${dead + 1}`],
          proxy_failover_timeout: "12 seconds",
        },
      },
    );
    const server = await listening(createServer(), dead + 1);
    const pbx = await udpPeer(ports.pbxPort, ports.port);
    pbx.dial();
    const carrier = streamPeer((await once(server, "connection"))[0], dead + 1, ports.streamPort);
    pbx.dial();
    expect([(await carrier.next("INVITE")).via, (await carrier.next("INVITE")).uri]).toEqual([
      expect.stringContaining("/TCP "),
      expect.stringContaining(";transport=tcp"),
    ]);
  });

  it("takes a large request to a NAP on UDP, whose call then goes on over UDP", async () => {
    const ports = await start({ transport: "TCP" }, { clock: PATIENT_CLOCK });
    const server = await listening(createServer(), ports.carrierPort);
    const pbx = await udpPeer(ports.pbxPort, ports.port);
    const carrier = await udpPeer(ports.carrierPort, ports.port);
    const caller = pbx.dial("1", LARGE);
    const callee = await streamPeer(
      (await once(server, "connection"))[0],
      ports.carrierPort,
      ports.streamPort,
    ).nextCall();
    callee.respond(200, { body: ANSWER });
    await caller.next(200);
    expect([callee.invite.via, (await carrier.next("ACK")).via]).toEqual([
      expect.stringContaining("/TCP "),
      expect.stringContaining("/UDP "),
    ]);
  });

  it("leaves a large request to UDP if its connection is refused", async () => {
    const ports = await start({ transport: "TCP" }, { clock: PATIENT_CLOCK });
    const carrier = await udpPeer(ports.carrierPort, ports.port);
    (await udpPeer(ports.pbxPort, ports.port)).dial("1", LARGE);
    expect((await carrier.next("INVITE")).via).toContain("/UDP ");
  });

  it("answers a message past the limit with 513, and closes", async () => {
    const { streamPort, pbxPort } = await start({ transport: "TCP" }, { stack: { maximum_message_size: 1024 } });
    const socket = connect(streamPort, "127.0.0.1");
    const over = closed(socket);
    await streamPeer(socket, pbxPort, streamPort)
      .dial("1", { body: "x".repeat(2000) })
      .next(513);
    await over;
  });

  it.each(["", "INVITE sip:", "x".repeat(40_000)])("closes a connection that sends no whole message", async (text) => {
    const { gateway, streamPort } = await start(
      { transport: "TCP" },
      { stack: { message_timeout: "100 milliseconds" } },
    );
    const socket = connect(streamPort, "127.0.0.1");
    socket.write(text);
    await closed(socket);
    expect(gateway.status().details.sip.dropped_message_cnt).toBeGreaterThan(0);
  });

  it("redirects a caller to the transport that it came by", async () => {
    const { port, streamPort, pbxPort, carrierPort } = await start(
      { transport: "TCP" },
      { more: withProfile({ redirect_mode: "relay" }) },
    );
    const carrier = await udpPeer(carrierPort, port);
    const caller = streamPeer(connect(streamPort, "127.0.0.1"), pbxPort, streamPort).dial();
    (await carrier.nextCall()).respond(302);
    expect((await caller.next(302)).get("contact")).toContain(`@127.0.0.1:${streamPort};transport=tcp`);
  });

  it("sends a call's requests over the connection that its caller has opened anew", async () => {
    const { port, streamPort, pbxPort, carrierPort } = await start({ transport: "TCP" });
    const carrier = await udpPeer(carrierPort, port);
    const first = connect(streamPort, "127.0.0.1");
    const caller = streamPeer(first, pbxPort, streamPort).dial();
    const callee = await carrier.nextCall();
    callee.respond(200, { body: ANSWER });
    await caller.next(200);
    caller.ack();
    await closed(first.end());
    caller.peer = streamPeer(connect(streamPort, "127.0.0.1"), pbxPort, streamPort);
    caller.request("OPTIONS");
    await caller.next(200);
    callee.request("BYE");
    expect((await caller.next("BYE")).callId).toBe(caller.callId);
  });

  it("lets only a NAP keep a connection", async () => {
    const clock = Object.assign(new FakeClock(), { soon: setImmediate });
    const { gateway, streamPort, pbxPort } = await start({ transport: "TCP" }, { clock });
    const sockets = ["127.0.0.1", "127.0.0.2"].map((localAddress) =>
      connect({ host: "127.0.0.1", port: streamPort, localAddress }),
    );
    const [known, stranger] = sockets.map((socket) => streamPeer(socket, pbxPort, streamPort));
    for (const peer of [known, stranger]) peer.party().request("OPTIONS");
    await Promise.all([known.next(200), stranger.next(403)]);
    clock.advance(10_000);
    expect(gateway.status().details.sip.dropped_message_cnt).toBe(1);
    await closed(sockets[1]);
    known.party().request("OPTIONS");
    await known.next(200);
  });

  it("bounds the connections of one address, and answers a ping", async () => {
    const { streamPort } = await start(
      { transport: "TCP" },
      { stack: { maximum_connections_per_address: 1, message_timeout: "5 minutes" } },
    );
    const first = connect(streamPort, "127.0.0.1");
    defer(() => first.destroy());
    first.write("\r\n\r\n");
    expect(String((await once(first, "data"))[0])).toBe("\r\n");
    await closed(connect(streamPort, "127.0.0.1"));
  });
});

describe("TLS", () => {
  const secured = (own, trusted, profile = {}) => ({
    certificates: { own: { certificate: own.cert, private_key: own.key }, peer: { certificate: trusted.cert } },
    tls_profiles: { tls: { certificate: "own", trusted_certificates: ["peer"], ...profile } },
  });
  const TLS = { transport: "TLS", tls_profile: "tls" };

  it("carries a sips call with certificates checked both ways", async () => {
    const [own, peer] = [certificateFor(), certificateFor()];
    const { streamPort, pbxPort, carrierPort } = await start(TLS, {
      carrier: { proxy_port_type: "TLS" },
      more: secured(own, peer, { require_client_certificate: true }),
    });
    const server = await listening(createTlsServer({ ...peer, ca: own.cert, requestCert: true }), carrierPort);
    const pbx = streamPeer(
      connectTls({ ...peer, ca: own.cert, host: "127.0.0.1", port: streamPort }),
      pbxPort,
      streamPort,
      "TLS",
    );
    const caller = pbx.dial("1", { uri: "sips:1@127.0.0.1" });
    const callee = await streamPeer(
      (await once(server, "secureConnection"))[0],
      carrierPort,
      streamPort,
      "TLS",
    ).nextCall();
    expect([callee.invite.uri, callee.target]).toEqual([
      `sips:1@127.0.0.1:${carrierPort}`,
      `sips:127.0.0.1:${streamPort}`,
    ]);
    await completeCall(caller, callee);
  });

  it("never lets a sips call leave in the clear", async () => {
    const own = certificateFor();
    const { streamPort, pbxPort } = await start(TLS, { more: secured(own, own) });
    const pbx = streamPeer(
      connectTls({ ca: own.cert, host: "127.0.0.1", port: streamPort }),
      pbxPort,
      streamPort,
      "TLS",
    );
    await pbx.dial("1", { uri: "sips:1@127.0.0.1" }).next(503);
  });

  it("turns away a client without a trusted certificate", async () => {
    const [own, peer, stranger] = [certificateFor(), certificateFor(), certificateFor()];
    const { streamPort, pbxPort } = await start(TLS, {
      more: secured(own, peer, { require_client_certificate: true }),
    });
    const socket = connectTls({ ...stranger, ca: own.cert, host: "127.0.0.1", port: streamPort });
    const pbx = streamPeer(socket, pbxPort, streamPort, "TLS");
    pbx.party().request("OPTIONS");
    await closed(socket);
    expect(pbx.history).toEqual([]);
  });

  it("sends nothing to a server whose certificate names another host", async () => {
    const [own, peer] = [certificateFor(), certificateFor("DNS:other.test")];
    const { gateway, port, pbxPort, carrierPort } = await start(TLS, {
      carrier: { proxy_port_type: "TLS" },
      more: secured(own, peer),
    });
    const received = [];
    await listening(
      createTlsServer(peer, (socket) =>
        socket.on("error", () => undefined).on("data", (bytes) => received.push(bytes)),
      ),
      carrierPort,
    );
    await (await udpPeer(pbxPort, port)).dial().next(503);
    await eventually(() => expect(gateway.status().details.sip.dropped_message_cnt).toBe(1));
    expect(received).toEqual([]);
  });
});

it("carries a call from IPv6 to IPv4, or says that the machine has no IPv6", async () => {
  const starting = start({ address: "::1" }, { pbx: { proxy_address: "::1" } });
  if (
    !Object.values(networkInterfaces())
      .flat()
      .some(({ address }) => address === "::1")
  )
    return expect(starting).rejects.toThrow("cannot listen on UDP [::1]");
  const { port, streamPort, pbxPort, carrierPort } = await starting;
  const [pbx, carrier] = [await udpPeer(pbxPort, streamPort, "::1"), await udpPeer(carrierPort, port)];
  const caller = pbx.dial();
  await completeCall(caller, await carrier.nextCall());
  expect(caller.target).toBe(`sip:[::1]:${streamPort}`);
});
