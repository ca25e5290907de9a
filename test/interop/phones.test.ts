import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { Client } from "../../src/client/index.js";
import { cliFor } from "../cli/run.js";
import { CONFIG, PASSWORD } from "../support/api.js";
import { launchBrowser, openPortal } from "../support/browser.js";
import { credentials } from "../support/digest.js";
import { launch } from "../support/processes.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";

const PHONES = "Registered or DNS users";
const SUMMARY = { Event: "message-summary", "Content-Type": "application/simple-message-summary" };
const PATIENT = { advanced_parameters: { response_timeout: "32 seconds" } };

/** A phone that subscribes to its mailbox once it has registered. */
function startBaresip(port, gatewayPort) {
  const directory = temporaryDirectory();
  const config = [
    `sip_listen 127.0.0.1:${port}`,
    "net_interface 127.0.0.1",
    `dns_server 127.0.0.1:${port + 2}`,
    "module_path /usr/lib/baresip/modules",
    "module g711.so",
    ...["account", "menu", "mwi"].map((name) => `module_app ${name}.so`),
  ];
  writeFileSync(join(directory, "config"), `${config.join("\n")}\n`);
  const account = `<sip:alice@office.test>;auth_pass=s3cret;outbound="sip:127.0.0.1:${gatewayPort}";regint=600;regq=0.5`;
  writeFileSync(join(directory, "accounts"), `${account}\n`);
  return launch("baresip", ["-f", directory]);
}

/** A registrar that challenges all but `voicemail`, and proxies SUBSCRIBE there with a Record-Route. */
function startKamailio(port, voicemail) {
  const directory = temporaryDirectory();
  const modules = ["tm", "sl", "rr", "pv", "siputils", "textops", "usrloc", "registrar", "auth"];
  const file = join(directory, "kamailio.cfg");
  writeFileSync(
    file,
    `#!KAMAILIO
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
listen=udp:127.0.0.1:${port}
${modules.map((name) => `loadmodule "${name}.so"`).join("\n")}
modparam("tm", "fr_timer", 120000)
request_route {
  if (has_totag()) {
    if (loose_route()) t_relay();
    else sl_send_reply("404", "Not Routed Through Me");
    exit;
  }
  if (is_method("OPTIONS")) { sl_send_reply("200", "OK"); exit; }
  if ($sp != ${voicemail} && !pv_auth_check("office.test", "s3cret", "0", "0")) { auth_challenge("office.test", "1"); exit; }
  if (is_method("REGISTER")) { save("location"); exit; }
  record_route();
  if (is_method("SUBSCRIBE")) $du = "sip:127.0.0.1:${voicemail}";
  else if (!lookup("location")) { sl_send_reply("404", "Not Registered"); exit; }
  t_relay();
}
`,
  );
  return launch("/usr/sbin/kamailio", ["-f", file, "-DD", "-E", "-Y", directory, "-w", directory], { detached: true });
}

const serveOffice = (domain, naps = {}) =>
  serveTrunk(() => ({
    gateways: { gateway: { overload_delay: "1 minute" } },
    naps: {
      phones: {
        sip_cfg: { sip_use_proxy: false, accept_only_authorized_users: true, ...PATIENT },
        call_rate_limiting: { processing_delay_low_threshold: "1 minute", processing_delay_high_threshold: "1 minute" },
        messaging: { routes: [{ method: "SUBSCRIBE", event: "message-summary", remapped_nap: "carrier" }] },
      },
      ...naps,
    },
    sip_registration_domains: { office: { domain_name: "office.test", naps: ["phones"], ...domain } },
  }));

it("lights the lamp of a baresip whose registrar is Kamailio", async () => {
  const [proxyPort, voicemailPort, phonePort] = [await freePort(), await freePort(), await freePort()];
  startKamailio(proxyPort, voicemailPort);
  const voicemail = await udpPeer(voicemailPort, proxyPort);
  const probe = await udpPeer(await freePort(), proxyPort);
  await eventually(() => {
    probe.party().request("OPTIONS");
    probe.take(200);
  });
  const gateway = await serveOffice(
    { sip_registration_registrars: { main: { nap: "carrier" } } },
    {
      carrier: {
        sip_cfg: { proxy_port: proxyPort, ...PATIENT },
        call_rate_limiting: { processing_delay_low_threshold: "1 minute", processing_delay_high_threshold: "1 minute" },
        messaging: { routes: [{ method: "MESSAGE", remapped_nap: PHONES }] },
      },
    },
  );
  const phone = startBaresip(phonePort, gateway.sipPort);

  const subscribe = await voicemail.next("SUBSCRIBE");
  const notifier = voicemail.pickUp(subscribe);
  const Route = subscribe.get("record-route");
  const notify = (state, waiting) => {
    const headers = { ...SUMMARY, Route, "Record-Route": Route, "Subscription-State": state };
    notifier.request("NOTIFY", { headers, body: `Messages-Waiting: yes\r\nVoice-Message: ${waiting}/0\r\n` });
    return notifier.next(200);
  };
  // The NOTIFY overtakes the 200.
  await notify("active;expires=600", 2);
  notifier.respond(200, { headers: { Expires: 600, "Record-Route": Route } });
  await phone.waitFor(/Voice-Message: 2\/0/);
  await notify("active;expires=590", 3);
  await phone.waitFor(/Voice-Message: 3\/0/);
  expect((await gateway.read("/registrations")).registrations).toMatchObject([
    { user: "alice", port: phonePort, q: 0.5, registrar: "carrier", user_agent: expect.stringContaining("baresip") },
  ]);

  voicemail.party("alice").request("MESSAGE", { headers: { "Content-Type": "text/plain" }, body: "hello" });
  await voicemail.next(200);

  expect((await gateway.read("/status")).sip.subscription_cnt).toBe(1);
  await gateway.process.stop();
  expect((await voicemail.next("SUBSCRIBE")).get("expires")).toBe("0");
});

it("lists and removes registrations by the API, the client, the command line and the portal", async () => {
  const users = { alice: { password: "s3cret" } };
  const gateway = await serveOffice({ registration_method: "Local", sip_registration_users: users });
  const peer = await udpPeer(await freePort(), gateway.sipPort);
  const address = "<sip:alice@office.test>";
  for (const host of [1, 2, 3, 4]) {
    const party = peer.party("alice", address);
    const headers = { To: address, Contact: `<sip:alice@127.0.9.${host};x=a%20b>`, "User-Agent": "<b>Desk</b>" };
    party.request("REGISTER", { headers });
    const answer = credentials(await peer.next(401), "alice@office.test", "s3cret", "REGISTER");
    party.request("REGISTER", { headers: { ...headers, ...answer } });
    await peer.next(200);
  }

  const { registrations } = new Client({ url: gateway.url, password: PASSWORD });
  const page = await registrations.list({ limit: 3 });
  const [fourth] = (await registrations.list({ cursor: page.next })).registrations;
  expect([page.total, fourth.contact]).toEqual([4, "sip:alice@127.0.9.4;x=a%20b"]);
  expect((await registrations.remove(fourth)).removed).toMatchObject([{ contact: fourth.contact }]);

  const reader = await gateway.userWith("reader", { sip: "Read" });
  const auditor = await gateway.userWith("auditor", { logs: "Read", status: "Read" });
  const ALICE = "/registrations?domain=office.test&user=alice";
  expect((await reader.read("/registrations")).total).toBe(3);
  expect((await reader.delete(ALICE)).status).toBe(403);
  expect((await auditor.get("/registrations")).status).toBe(403);
  expect((await gateway.delete("/registrations?domain=office.test")).status).toBe(400);
  expect((await gateway.delete(`${ALICE}x`)).status).toBe(404);
  expect((await gateway.read("/audit_log?action=unregister")).entries).toMatchObject([
    {
      user: "root",
      path: `${CONFIG}/sip_registration_domains/office`,
      message: `"alice@office.test" is no longer registered from ${peer.place}`,
    },
  ]);
  expect(JSON.stringify(await auditor.read("/audit_log"))).not.toContain("alice");

  const browser = await launchBrowser();
  defer(() => browser.close());
  const portal = await openPortal(browser, gateway.url);
  await portal.follow("Phones");
  await portal.row(/alice@office.test UDP 127.0.0.1:\d+ NAT phones sip:alice@127.0.9.1;x=a%20b <b>Desk<\/b>/);
  await portal.press("Remove");
  await portal.agree("Remove");
  await portal.see("2 in all");
  expect(portal.complaints).toEqual([]);

  const cli = cliFor(gateway);
  expect((await cli("registrations", "ali", "--limit", "1")).stdout).toMatch(/alice@office.test .*127.0.9.2.*\nMore/);
  expect((await cli("unregister", "alice")).stderr).toContain("user@domain");
  expect((await cli("unregister", "sip:alice@office.test")).stdout).toContain("no longer registered");
  expect((await cli("registrations")).stdout).toBe("No registration matches.\n");
});
