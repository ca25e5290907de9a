import { expect, it } from "@jest/globals";
import { join } from "node:path";
import { startLab, withGateway } from "../support/lab.js";
import { launch, run } from "../support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { readFileSync, writeFileSync } from "node:fs";

it("sends both legs of a call to sngrep, with their addresses and its password", async () => {
  const port = await freePort();
  const directory = temporaryDirectory();
  const settings = join(directory, "sngreprc");
  const capture = join(directory, "calls.pcap");
  writeFileSync(settings, "set eep.listen.pass hunter2\n");
  const sngrep = launch("sngrep", ["-F", "-f", settings, "-N", "-L", `udp:127.0.0.1:${port}`, "-O", capture]);
  const hexPort = port.toString(16).toUpperCase().padStart(4, "0");
  await eventually(() => expect(readFileSync("/proc/net/udp", "utf8")).toContain(`0100007F:${hexPort}`));
  const lab = await startLab(withGateway({ hep: { server: `127.0.0.1:${port}`, password: "hunter2" } }));
  lab.connect();
  await eventually(() => expect(readFileSync(capture, "latin1").match(/^CSeq:/gm)).toHaveLength(6));
  await sngrep.stop();
  const fields = ["ip.src", "udp.srcport", "udp.dstport", "sip.CSeq.method"].flatMap((field) => ["-e", field]);
  const { stdout } = await run("tshark", ["-r", capture, "-T", "fields", "-E", "separator=/s", ...fields]);
  expect(stdout.trim().split("\n")).toEqual([
    "127.0.0.1 6001 5060 INVITE",
    "127.0.0.1 5060 6002 INVITE",
    "127.0.0.1 6002 5060 INVITE",
    "127.0.0.1 5060 6002 ACK",
    "127.0.0.1 5060 6001 INVITE",
    "127.0.0.1 6001 5060 ACK",
  ]);
});
