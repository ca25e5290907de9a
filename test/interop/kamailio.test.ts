import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { CONFIG } from "../support/api.js";
import { ANSWER } from "../support/peer.js";
import { launch } from "../support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";

/** A registrar and record-routing proxy. It challenges all but `callee`, and sends calls for others than its users there. */
function startKamailio(port, callee) {
  const directory = temporaryDirectory();
  const modules = ["tm", "sl", "rr", "pv", "maxfwd", "siputils", "textops", "usrloc", "registrar", "auth"];
  writeFileSync(
    join(directory, "kamailio.cfg"),
    `#!KAMAILIO
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
listen=udp:127.0.0.1:${port}
${modules.map((name) => `loadmodule "${name}.so"`).join("\n")}
modparam("registrar", "min_expires", 60)
modparam("registrar", "min_expires_mode", 1)
request_route {
  if (has_totag()) {
    if (loose_route() || t_check_trans()) t_relay();
    else if (!is_method("ACK")) sl_send_reply("404", "Not Routed Through Me");
    exit;
  }
  if (is_method("OPTIONS")) { sl_send_reply("200", "OK"); exit; }
  if ($sp != ${callee} && !pv_auth_check("carrier.test", "s3cret", "0", "0")) { auth_challenge("carrier.test", "1"); exit; }
  if (is_method("REGISTER")) { save("location"); exit; }
  remove_hf("Route");
  record_route();
  if (!lookup("location")) $du = "sip:127.0.0.1:${callee}";
  t_relay();
}
`,
  );
  return launch(
    "/usr/sbin/kamailio",
    ["-f", join(directory, "kamailio.cfg"), "-DD", "-E", "-Y", directory, "-w", directory],
    { detached: true },
  );
}

it("registers with Kamailio, and calls through it both ways, with its challenges and its Record-Route", async () => {
  const [proxyPort, farPort] = [await freePort(), await freePort()];
  startKamailio(proxyPort, farPort);
  const sip_cfg = {
    proxy_port: proxyPort,
    poll_remote_proxy: true,
    authentication_parameters: { user: "trunk", password: "s3cret" },
    registration_parameters: { register_to_proxy: true, address_to_register: "trunk@carrier.test" },
  };
  const gateway = await serveTrunk(() => ({
    gateways: { gateway: { overload_delay: "1 minute" } },
    naps: { carrier: { sip_cfg } },
    routes: { in: { nap: "carrier", remapped_nap: "pbx" } },
  }));
  await eventually(async () =>
    expect((await gateway.read(`${CONFIG}/naps/carrier/status`)).registration_struct.registered).toBe("Yes"),
  );
  const [pbx, far] = [await udpPeer(gateway.ports.pbx, gateway.sipPort), await udpPeer(farPort, proxyPort)];

  const caller = pbx.dial("5550100");
  const callee = await far.nextCall();
  callee.respond(200, { body: ANSWER, headers: { "Record-Route": callee.invite.get("record-route") } });
  expect((await caller.next(200)).text).not.toContain(String(proxyPort));
  caller.ack();
  expect((await callee.next("ACK")).via).toContain(`:${proxyPort}`);
  caller.request("BYE");
  callee.respond(200, { to: await callee.next("BYE") });
  await caller.next(200);

  const outsider = far.dial("trunk");
  const insider = await pbx.nextCall();
  insider.respond(200, { body: ANSWER });
  outsider.ack({ headers: { Route: (await outsider.next(200)).get("record-route") } });
  await insider.next("ACK");
  insider.request("BYE");
  expect((await outsider.next("BYE")).via).toContain(`:${proxyPort}`);
});

it("gets through Kamailio's challenges and 423, and calls its domain with it as the outbound proxy", async () => {
  const [proxyPort, farPort] = [await freePort(), await freePort()];
  startKamailio(proxyPort, farPort);
  const sip_cfg = {
    domain: "carrier.test",
    outbound_proxy: `127.0.0.1:${proxyPort}`,
    trunk_group: { local: "ours", remote: "theirs", context: "carrier.test" },
    authentication_parameters: { user: "trunk", password: "s3cret" },
    registration_parameters: { register_to_proxy: true, address_to_register: "trunk", expires: "10 seconds" },
  };
  const gateway = await serveTrunk(() => ({
    gateways: { gateway: { overload_delay: "1 minute" } },
    naps: { carrier: { sip_cfg } },
  }));
  await eventually(async () =>
    expect((await gateway.read(`${CONFIG}/naps/carrier/status`)).registration_struct.registered).toBe("Yes"),
  );
  const [pbx, far] = [await udpPeer(gateway.ports.pbx, gateway.sipPort), await udpPeer(farPort, proxyPort)];
  const caller = pbx.dial("5550100");
  const callee = await far.nextCall();
  expect(callee.invite.uri).toBe("sip:5550100;tgrp=theirs;trunk-context=carrier.test@carrier.test;user=phone");
  callee.respond(486);
  await caller.next(486);
});
