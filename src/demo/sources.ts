/** The demo's sources: examples/wholesale on the ports of its peers, and two changes to that which are faulty. */
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseDocument, type Document } from "yaml";
import { isDirectory } from "../documents/layout.js";
import { packageFile } from "../util/package.js";

const EXAMPLE = packageFile("examples/wholesale");
const MAIN = "configuration.yaml";

/** File by file, since an installed package's may be read-only, and the copies are for editing. */
function copyExample(directory: string): void {
  for (const path of readdirSync(EXAMPLE, { recursive: true, encoding: "utf8" })) {
    if (isDirectory(join(EXAMPLE, path))) continue;
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), readFileSync(join(EXAMPLE, path)));
  }
}

function writeSource(directory: string, ports: ReadonlyMap<string, number>, change?: (main: Document) => void): void {
  copyExample(directory);
  const text = readFileSync(join(directory, MAIN), "utf8");
  const main = parseDocument(text.replace(/(?<=\$schema=).*/, () => packageFile("docs/configuration.schema.json")));
  for (const [name, port] of ports) main.setIn(["naps", name, "sip_cfg", "proxy_port"], port);
  // A laptop that is busy with something else should not look like an overloaded gateway.
  main.setIn(["gateways", "gateway", "overload_delay"], "10 seconds");
  change?.(main);
  writeFileSync(join(directory, MAIN), main.toString({ lineWidth: 0 }));
}

/** Writes gateway/, slip/ and canary/. `ports` has the port of each NAP. */
export function writeSources(directory: string, ports: ReadonlyMap<string, number>): void {
  writeSource(join(directory, "gateway"), ports);

  // Bermuda is 1441. No route test calls a number that starts with 141.
  writeSource(join(directory, "slip"), ports);
  appendFileSync(join(directory, "slip/file_dbs/File_DB/custom_files/barred.csv"), "141,blacklist,call_rejected\n");

  // Every call is routed as before, so only traffic can show the fault.
  writeSource(join(directory, "canary"), ports, (main) => {
    main.set("profiles", { default: {}, mu_law: { codecs: ["PCMU"] } });
    main.setIn(["naps", "alpha", "default_profile"], "mu_law");
  });
}
