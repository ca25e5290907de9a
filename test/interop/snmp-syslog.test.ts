import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { CONFIG } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { launch, run } from "../support/processes.js";
import { recordLines } from "../support/records.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";
import { napAt } from "../support/tree.js";

// Debian does not ship the standard MIBs that ours imports.
const FOLDERS = `${packageFile("node_modules/net-snmp/lib/mibs")}:${packageFile("examples/monitoring")}`;
const MIBS = ["-M", FOLDERS, "-m", "SNMPv2-MIB:TRUNKLINE-MIB"];
const SIGNING = "signing words é";
const HIDING = "hiding words";
const QUIET = { overload_delay: "1 minute", alarms: { minimum_free_disk: 0 } };

const USERS = [
  ["SHA-256", "AES"],
  ["SHA", "AES-256"],
  ["MD5", "AES-192"],
  ["SHA-224", "AES-256"],
  ["SHA-384", "AES"],
  ["SHA-512", "none"],
].map(([authentication_protocol, privacy_protocol], at) => ({
  name: `user${at}`,
  authentication_protocol,
  authentication_password: SIGNING,
  privacy_protocol,
  privacy_password: privacy_protocol === "none" ? "" : HIDING,
}));

function flagsOf(user) {
  const signed = ["-v3", "-u", user.name, "-a", user.authentication_protocol, "-A", user.authentication_password];
  if (user.privacy_protocol === "none") return [...signed, "-l", "authNoPriv"];
  return [...signed, "-l", "authPriv", "-x", user.privacy_protocol, "-X", user.privacy_password];
}

async function change(gateway, settings, more = {}) {
  await gateway.ok("put", CONFIG, { gateways: { gateway: settings }, ...more });
  await gateway.activate();
}

const alarmsOf = async (gateway, type) =>
  (await gateway.read("/alarms")).active
    .filter((alarm) => alarm.type === type)
    .map(({ subject, message }) => `${subject}: ${message}`)
    .sort();

async function call({ ports, sipPort }) {
  expect(await sippCaller(ports.pbx, sipPort).result()).toEqual({ completed: 1, failed: 0 });
}

it("serves Net-SNMP's tools in versions 2c and 3, sends snmptrapd version 3 traps, and outlasts a restart", async () => {
  const port = await freePort();
  const trapPort = await freePort();
  const env = { SNMP_PERSISTENT_DIR: temporaryDirectory(), SNMPCONFPATH: temporaryDirectory() };
  async function snmp(tool, flags, ...words) {
    const args = [...MIBS, "-OsQ", "-t", "30", "-r", "0", ...flags, `127.0.0.1:${port}`, ...words];
    const { stdout, stderr } = await run(tool, args, { env });
    return stdout + stderr.replace(/^Created directory.*\n/gm, "");
  }
  const community = ["-v2c", "-c", "sesame"];
  const walk = (oid) => snmp("snmpwalk", community, oid);

  // Its port is taken at first.
  const holder = createSocket("udp4").bind(port, "127.0.0.1");
  await once(holder, "listening");
  defer(() => void holder.unref());
  const snmp_agent = { enabled: true, port, community: "sesame", users: USERS, location: "Rack 4" };
  let gateway = await serveTrunk(() => ({ gateways: { gateway: { ...QUIET, snmp_agent } } }));
  await eventually(async () =>
    expect(await alarmsOf(gateway, "snmp_failing")).toEqual([expect.stringMatching(/another/)]),
  );
  holder.close();
  await eventually(async () => expect(await alarmsOf(gateway, "snmp_failing")).toEqual([]));

  await sippCallee(gateway.ports.carrier);
  await call(gateway);
  await eventually(async () => expect(await walk("callAnswered")).toContain("callAnswered.outgoing = 1\n"));
  const all = await snmp("snmpbulkwalk", [...flagsOf(USERS[0]), "-Cr1000"], "1.3.6.1.4");
  for (const line of [
    "gatewayRuntimeUp.0 = true",
    "gatewayConfiguration.0 = config_1",
    "napName.2 = carrier",
    "napState.2 = up",
    "napOutgoingAnswered.2 = 1",
    "napIncomingLegs.2 = 0",
    "napIncomingLegs.3 = 1",
    "callLegs.incoming = 1",
  ])
    expect(all).toContain(`${line}\n`);
  // Each object has the name and the type that the MIB gives it, and the MIB draws no complaint.
  expect(
    all
      .trim()
      .split("\n")
      .filter((line) => !/^(gateway|nap|call|activeAlarm)[A-Z]\w+\.\w+ = (?!Wrong)/.test(line)),
  ).toEqual([]);
  expect(await walk("system")).toMatch(
    /^sysDescr.0 = Trunkline .*\nsysObjectID.0 = trunkline\n[^]*system_1\n.*Rack 4\n/,
  );
  for (const user of USERS) expect(await snmp("snmpget", flagsOf(user), "sysName.0")).toBe("sysName.0 = system_1\n");

  const wrong = (changes, ...flags) =>
    snmp("snmpget", [...flagsOf({ ...USERS[0], ...changes }), ...flags], "sysName.0");
  expect(await wrong({ authentication_password: "mistyped words" })).toContain("Authentication failure");
  expect(await wrong({ privacy_password: "mistyped words" })).toContain("Decryption error");
  expect(await wrong({ privacy_protocol: "none" })).toContain("Unsupported security level");
  expect(await wrong({ name: "mistyped" })).toContain("Unknown user name");
  expect(await wrong({}, "-n", "other")).toMatch(/context/i);
  expect(await snmp("snmpset", community, "sysLocation.0", "s", "moved")).toContain("noAccess");
  expect(await snmp("snmpget", ["-v2c", "-c", "mistyped", "-t", "0.1"], "sysName.0")).toContain("Timeout");
  const status = await eventually(async () => {
    const { snmp: seen } = await gateway.read("/status");
    expect(seen).toMatchObject({ engine_boots: 1, last_refusal: { reason: "wrong_community", address: "127.0.0.1" } });
    return seen;
  });

  const file = join(temporaryDirectory(), "snmptrapd.conf");
  writeFileSync(
    file,
    `createUser -e 0x${status.engine_id} user0 SHA-256 "${SIGNING}" AES "${HIDING}"\nauthUser log user0 priv\n`,
  );
  const trapFlags = ["-f", "-Lo", "-n", "-OsQ", "-X", ...MIBS, "-C", "-c", file, `udp:127.0.0.1:${trapPort}`];
  const traps = launch("snmptrapd", trapFlags, { env });
  await traps.waitFor(/NET-SNMP version/);
  // A NAP that sorts first, and never answers its polls.
  const polled = {
    poll_remote_proxy: true,
    proxy_polling_interval: "200 milliseconds",
    advanced_parameters: { response_timeout: "1 second" },
  };
  const alarms = { snmp_v3_servers: [`127.0.0.1:${trapPort}`], snmp_v3_user: "user0" };
  await change(gateway, { alarms }, { naps: { alpha: napAt(await freePort(), polled) } });
  await traps.waitFor(/alarmRaised\t.*"nap_down".*"alpha"/);
  await eventually(async () => {
    expect(await walk("activeAlarmTable")).toMatch(
      /Type.(\d+) = nap_down\n[^]*Severity.\1 = major\n[^]*Raised.\1 = 20\d\d-.*\+0:0/,
    );
    expect(await walk("napState")).toContain("napState.4 = down\n");
  });

  const shown = JSON.stringify([
    await gateway.read(`${CONFIG}?recursive=yes`),
    await gateway.read("/audit_log"),
    status,
  ]);
  expect(shown + gateway.process.stdout).not.toMatch(/sesame|signing words|hiding words|mistyped/);
  await gateway.process.stop();
  gateway = await gateway.restart();
  await eventually(async () =>
    expect((await gateway.read("/status")).snmp).toMatchObject({
      engine_id: status.engine_id,
      engine_boots: 2,
      listening: `127.0.0.1:${port}`,
    }),
  );
  expect(await snmp("snmpget", flagsOf(USERS[0]), "napName.2", "napName.4")).toBe(
    "napName.2 = carrier\nnapName.4 = alpha\n",
  );
  // snmptrapd would drop this as a replay if the boots had not been counted.
  await change(gateway, { snmp_agent: { enabled: false } }, { naps: { alpha: { enabled: false } } });
  await traps.waitFor(/alarmCleared\t.*"nap_down".*"alpha"/);
  await eventually(async () => expect((await gateway.read("/status")).snmp.listening).toBeUndefined());
});

/** It writes a line for each message: the transport, the fields that it has parsed, and the text. */
async function rsyslog(own, client) {
  const directory = temporaryDirectory();
  const ports = { TCP: await freePort(), TLS: await freePort(), UDP: await freePort() };
  const out = join(directory, "out");
  writeFileSync(out, "");
  const input = (name, more = "") =>
    `input(type="${name === "UDP" ? "imudp" : "imtcp"}" name="${name}" address="127.0.0.1" port="${ports[name]}" ${more})`;
  const settings = `
global(workDirectory="${directory}" defaultNetstreamDriverCAFile="${client.certFile}"
  defaultNetstreamDriverCertFile="${own.certFile}" defaultNetstreamDriverKeyFile="${own.keyFile}")
module(load="imtcp")
module(load="imudp")
${input("TCP")}
${input("TLS", 'streamDriver.name="ossl" streamDriver.mode="1" streamDriver.authMode="x509/certvalid"')}
${input("UDP")}
template(name="fields" type="string" string="%inputname%|%pri-text%|%app-name%|%msgid%|%structured-data%|%msg%\\n")
action(type="omfile" file="${out}" template="fields")
`;
  writeFileSync(join(directory, "conf"), settings);
  const args = ["-n", "-f", join(directory, "conf"), "-i", join(directory, "pid")];
  const start = () => launch("rsyslogd", args, { env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });
  return { start, at: (name) => `127.0.0.1:${ports[name]}`, text: () => readFileSync(out, "utf8") };
}

it("gives rsyslog the log and every call record, though it is down, untrusted or stuck", async () => {
  const own = certificateFor();
  const client = certificateFor();
  const server = await rsyslog(own, client);
  const syslog = { server: server.at("TCP"), call_records: true, facility: 17, timeout: "10 minutes" };
  const gateway = await serveTrunk(() => ({
    gateways: { gateway: { ...QUIET, syslog } },
    certificates: { logs: { certificate: own.cert }, client: { certificate: client.cert, private_key: client.key } },
  }));
  const failsWith = (words) =>
    eventually(async () => expect((await gateway.read("/status")).syslog_records.problem).toMatch(words));
  const recordsBy = (transport) =>
    Array.from(
      server.text().matchAll(RegExp(`^${transport}\\|local1.info\\|trunkline-cdr\\|.*?\\]\\|(.*)$`, "gm")),
      (match) => match[1],
    );

  await sippCallee(gateway.ports.carrier);
  await call(gateway);
  await eventually(async () =>
    expect(await alarmsOf(gateway, "syslog_failing")).toEqual([
      expect.stringMatching(/^call_records: .*ECONNREFUSED/),
      expect.stringMatching(/^log: .*ECONNREFUSED/),
    ]),
  );
  // Its certificate is not trusted yet.
  await change(gateway, { syslog: { server: server.at("TLS"), transport: "TLS", certificate: "client" } });
  const daemon = server.start();
  await failsWith(/self-signed certificate/);
  process.kill(daemon.pid, "SIGSTOP");
  await change(gateway, { syslog: { trusted_certificates: ["logs"], timeout: "2 seconds" } });
  await failsWith(/within 2 seconds/);
  await change(gateway, { syslog: { timeout: "10 minutes" } });
  process.kill(daemon.pid, "SIGCONT");
  await eventually(async () => {
    expect((await gateway.read("/status")).syslog_records).toEqual({ sent_cnt: 4, waiting_cnt: 0, lost_cnt: 0 });
    expect(new Set(recordsBy("TLS"))).toEqual(new Set(recordLines(gateway.data)));
    // The log takes up new settings within a second, so its first lines may have gone by TCP.
    expect(server.text()).toMatch(
      /^(TCP|TLS)\|local1.warning\|trunkline\|log\|\[meta sequenceId="\d+"\]\|Alarm \(major\): syslog_failing/m,
    );
  });

  for (const transport of ["TCP", "UDP"]) {
    await change(gateway, {
      syslog: { server: server.at(transport), transport, certificate: "", trusted_certificates: [] },
    });
    await call(gateway);
    await eventually(() => expect(new Set(recordsBy(transport)).size).toBe(4));
  }
});
