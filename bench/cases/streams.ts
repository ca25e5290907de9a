import { once } from "node:events";
import { connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { connect as connectTls, createServer as createTlsServer } from "node:tls";
import { certificateFor } from "../../test/support/certificates.js";
import { defer, freePort, runDeferred } from "../../test/support/resources.js";
import { sippCallee } from "../../test/support/sipp.js";
import { manyRoutes, ms, number } from "../measure.js";
import { needs } from "../peers.js";
import { costAt, trunkline } from "../traffic.js";

const HOST = "127.0.0.1";
const OVER_TCP = ["-t", "t1", "-max_socket", "100"];

/** Debian's SIPp has no TLS, so this process puts it on and takes it off. Its CPU is not counted, but its delay is. */
async function relay(server, event, port, open) {
  server.on(event, (near) => pipeline(near.setNoDelay(), open().setNoDelay(), near, () => undefined));
  await once(server.listen(port, HOST), "listening");
  defer(() => void server.close());
}

function settingsFor(transport, port, { cert, key }) {
  // SIPp's Contact would lead past the relay.
  const nap = {
    sip_cfg: { proxy_port_type: transport, network_address_translation: { remote_method_sip: "Source Address" } },
  };
  const listener = { transport, port, ...(transport === "TLS" && { tls_profile: "tls" }) };
  return {
    certificates: { own: { certificate: cert, private_key: key } },
    tls_profiles: { tls: { certificate: "own", trusted_certificates: ["own"] } },
    sip_stacks: { sip: { sip_transport_servers: { stream: listener } } },
    naps: { pbx: nap, carrier: nap },
    // Over a connection, NAPs at one address cannot be told apart by their ports.
    routes: { r1000: { ...manyRoutes(1001).r1000, nap: "" } },
  };
}

async function costOver(transport) {
  const certificate = certificateFor();
  const port = await freePort();
  const gateway = await trunkline(settingsFor(transport, port, certificate));
  let sipPort = port;
  let calleePort = gateway.ports.carrier;
  if (transport === "TLS") {
    sipPort = await freePort();
    calleePort = await freePort();
    await relay(createServer(), "connection", sipPort, () => connectTls({ host: HOST, port, ca: certificate.cert }));
    const server = createTlsServer(certificate);
    await relay(server, "secureConnection", gateway.ports.carrier, () => connect(calleePort, HOST));
  }
  await sippCallee(calleePort, OVER_TCP);
  const system = { ...gateway, sipPort };
  await costAt(system, 500, 14, OVER_TCP);
  const { cpu, delay, failed } = await costAt(system, 1000, 10, OVER_TCP);
  await runDeferred();
  return {
    what: `CPU per call and mean set-up delay at 1,000 a second, over ${transport} on both sides`,
    value: `${number(cpu)} µs; ${ms(delay)}; ${failed} failed`,
  };
}

export default async function () {
  needs("sipp", "sip-tester");
  return [await costOver("TCP"), await costOver("TLS")];
}
