import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { launch } from "./processes.js";
import { temporaryDirectory } from "./resources.js";

/** Kamailio with the configuration of examples/dispatcher, on `port`, in front of the nodes on `nodePorts`. */
export function startDispatcher(port, nodePorts, defines = {}) {
  const directory = temporaryDirectory();
  const list = join(directory, "dispatcher.list");
  writeFileSync(list, nodePorts.map((each) => `1 sip:127.0.0.1:${each}\n`).join(""));
  const given = Object.entries({ LISTEN: `127.0.0.1:${port}`, NODES: `"${list}"`, ...defines });
  const args = ["-f", resolve("examples/dispatcher/kamailio.cfg"), "-DD", "-E", "-m", "512", "-Y", directory];
  return launch("/usr/sbin/kamailio", [...args, ...given.flatMap((define) => ["-A", define.join("=")])], {
    detached: true,
  });
}
