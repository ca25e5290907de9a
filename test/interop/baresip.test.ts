import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { CONFIG } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { launch } from "../support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";

/** A phone that answers by itself, and plays a tone. It takes `port` and the one after. */
function startPhone(user, port, server, transport, certificate, more = []) {
  const directory = temporaryDirectory();
  const write = (name, ...lines) => writeFileSync(join(directory, name), `${lines.join("\n")}\n`);
  write("phone.pem", certificate.cert, certificate.key);
  write(
    "config",
    `sip_listen 127.0.0.1:${port}`,
    `sip_certificate ${directory}/phone.pem`,
    `sip_cafile ${certificate.certFile}`,
    "net_interface 127.0.0.1",
    `dns_server 127.0.0.1:${port + 2}`,
    // By default it picks among all ports, those of other tests too.
    "rtp_ports 32000-32699",
    "audio_source aubridge,loop",
    "audio_player aubridge,loop",
    "audio_alert aubridge,alert",
    "module_path /usr/lib/baresip/modules",
    ...["g711", "aubridge"].map((name) => `module ${name}.so`),
    ...["account", "menu"].map((name) => `module_app ${name}.so`),
  );
  write(
    "accounts",
    `<sip:${user}@office.test;transport=${transport}>;auth_pass=${user}-pass;outbound="sip:127.0.0.1:${server};transport=${transport}";answermode=auto;regint=60`,
  );
  return launch("baresip", ["-f", directory, ...more]);
}

it.each(["udp", "tls"])("registers two baresip phones over %s, and connects them", async (transport) => {
  const [port, certificate] = [await freePort(), certificateFor("IP:127.0.0.1,DNS:office.test")];
  const gateway = await serveTrunk(() => ({
    gateways: { gateway: { overload_delay: "1 minute" } },
    certificates: { own: { certificate: readFileSync(certificate.certFile, "utf8"), private_key: certificate.key } },
    tls_profiles: { tls: { certificate: "own" } },
    sip_stacks: {
      sip: {
        sip_transport_servers: {
          phones: { port, transport: transport.toUpperCase(), tls_profile: transport === "tls" ? "tls" : "" },
        },
      },
    },
    naps: {
      ...Object.fromEntries(["pbx", "carrier", "backup"].map((name) => [name, { enabled: false }])),
      phones: {
        sip_transport_servers: ["phones"],
        sip_cfg: { sip_use_proxy: false, accept_only_authorized_users: true },
      },
    },
    sip_registration_domains: {
      office: {
        domain_name: "office.test",
        naps: ["phones"],
        registration_method: "Local",
        sip_registration_users: { alice: { password: "alice-pass" }, bob: { password: "bob-pass" } },
      },
    },
    routes: { local: { nap: "phones", remapped_nap: "Registered or DNS users" } },
  }));
  const bob = startPhone("bob", await freePort(), port, transport, certificate);
  await eventually(async () =>
    expect((await gateway.read(`${CONFIG}/sip_registration_domains/office/status`)).registered_users).toBe(1),
  );
  const alice = startPhone("alice", await freePort(), port, transport, certificate, ["-e", "/dial bob"]);
  await Promise.all([alice, bob].map((phone) => phone.waitFor(/Call established/)));
  // As it quits, a phone hangs up and unregisters.
  await alice.stop();
  await bob.waitFor(/terminated|session closed/i);
  expect((await gateway.read(`${CONFIG}/naps/phones/status`)).asr_stats_outgoing_struct).toMatchObject({
    total_answered_call_cnt: 1,
  });
});
