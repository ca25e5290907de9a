/** Answered, failed and cancelled calls for 15 minutes, with an activation every 5 s. */
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CONFIG } from "../../test/support/api.js";
import { freePort, temporaryDirectory } from "../../test/support/resources.js";
import { sippCallee, sippCaller } from "../../test/support/sipp.js";
import { napAt } from "../../test/support/tree.js";
import { handles, megabytes } from "../measure.js";
import { needs } from "../peers.js";
import { calling, trunkline } from "../traffic.js";

const MINUTES = 15;

const send = (text) => `<send><![CDATA[\n${text}\nContent-Length: 0\n\n]]></send>`;
const request = (method, more = "") =>
  send(`${method} sip:[service]@[remote_ip]:[remote_port] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=z9hG4bK[pid]-[call_number]
From: <sip:1@[local_ip]>;tag=[call_number]
To: <sip:[service]@[remote_ip]>${more}
Call-ID: [call_id]
CSeq: 1 ${method}
Contact: <sip:1@[local_ip]:[local_port]>`);
const response = (status, method) =>
  send(
    `SIP/2.0 ${status}\n[last_Via:]\n[last_From:]\n[last_To:];tag=[call_number]\n[last_Call-ID:]\nCSeq: 1 ${method}\nContact: <sip:[local_ip]:[local_port]>`,
  );
const expect = (what, isOptional = false) =>
  `<recv ${typeof what === "number" ? "response" : "request"}="${what}" optional="${isOptional}"/>`;

function scenario(...steps) {
  const file = join(temporaryDirectory(), "scenario.xml");
  writeFileSync(file, `<?xml version="1.0"?>\n<scenario name="soak">\n${steps.join("\n")}\n</scenario>\n`);
  return ["-sf", file];
}

function megabytesOnDisk(data) {
  const sizes = readdirSync(data, { recursive: true })
    .filter((name) => !name.startsWith("cdr"))
    .map((name) => statSync(join(data, name), { throwIfNoEntry: false })?.size ?? 0);
  return Math.round(sizes.reduce((sum, size) => sum + size, 0) / 2 ** 20);
}

export default async function () {
  needs("sipp", "sip-tester");
  const [ringer, impatient, lost] = [await freePort(), await freePort(), await freePort()];
  const naps = { ringer: napAt(ringer), impatient: napAt(impatient), lost: napAt(lost) };
  const gateway = await trunkline({ naps, routes: { ringing: { nap: "impatient", remapped_nap: "ringer" } } });
  const [invite, ack] = [[request("INVITE"), expect(100, true)], request("ACK", "[peer_tag_param]")];
  await sippCallee(gateway.ports.carrier);
  await sippCallee(
    ringer,
    scenario(
      expect("INVITE"),
      response("180 Ringing", "INVITE"),
      expect("CANCEL"),
      response("200 OK", "CANCEL"),
      response("487 Terminated", "INVITE"),
      expect("ACK"),
    ),
  );
  const load = { rate: 50, calls: 50 * 60 * MINUTES };
  const callers = [
    calling(gateway, 200, 60 * MINUTES, { hold: 2000 }),
    sippCaller(impatient, gateway.sipPort, {
      ...load,
      args: scenario(...invite, expect(180), request("CANCEL"), expect(200), expect(487), ack),
    }),
    sippCaller(lost, gateway.sipPort, { ...load, args: scenario(...invite, expect(404), ack) }),
  ];
  const samples = [];
  for (; !callers.every((caller) => caller.isOver); await sleep(5000)) {
    await gateway.ok("put", `${CONFIG}/routes/r5`, { remapped_calling: String(samples.length) });
    await gateway.activate();
    samples.push({
      "Memory, MB": megabytes(gateway.pid),
      Handles: handles(gateway.pid),
      "Files other than records, MB": megabytesOnDisk(gateway.data),
    });
  }
  const results = await Promise.all(callers.map((caller) => caller.result()));
  const fifth = Math.floor(samples.length / 5);
  const rows = Object.keys(samples[0]).map((what) => {
    const peaks = [0, 1, 2, 3, 4].map((part) =>
      Math.max(...samples.slice(part * fifth, (part + 1) * fifth).map((sample) => sample[what])),
    );
    return {
      what: `${what}: the most in each fifth of the run`,
      value: peaks.join(", "),
      target: "Flat",
      isMet: peaks[4] <= 1.15 * peaks[2],
    };
  });
  const [completed, failed] = ["completed", "failed"].map((key) =>
    results.reduce((sum, result) => sum + result[key], 0),
  );
  return [
    ...rows,
    {
      what: "Calls that went as scripted",
      value: `${completed}; ${failed} did not; ${samples.length} activations`,
      isMet: failed === 0,
    },
  ];
}
