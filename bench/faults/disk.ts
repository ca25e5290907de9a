/** A data directory that can be filled, and a way to run a program on it that obeys mode bits even as root. */
import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { launch, run } from "../../test/support/processes.js";
import { temporaryDirectory } from "../../test/support/resources.js";

const WITHOUT_OVERRIDE = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"];
const CHUNK = Buffer.alloc(2 ** 20);

function fillWith(path) {
  const descriptor = openSync(path, "a");
  try {
    for (;;) writeSync(descriptor, CHUNK);
  } catch (error) {
    if (error.code !== "ENOSPC") throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** A tmpfs in a mount namespace of its own, which lasts as long as the process that holds it. */
async function smallDisk(megabytes) {
  const folder = temporaryDirectory();
  const script = `mount -t tmpfs -o size=${megabytes}m tmpfs "$0" && echo mounted && exec cat`;
  const holder = launch("unshare", ["--map-root-user", "--mount", "sh", "-c", script, folder]);
  await holder.waitFor(/mounted/);
  const outside = `/proc/${holder.pid}/root${folder}`;
  return {
    isReal: true,
    prefix: ["nsenter", `--target=${holder.pid}`, "--user", "--mount", "--preserve-credentials", ...WITHOUT_OVERRIDE],
    dataInside: join(folder, "data"),
    data: join(outside, "data"),
    fill: () => fillWith(join(outside, "filler")),
    empty: () => rmSync(join(outside, "filler")),
  };
}

/** A limit on the size of files. It also refuses writes in place, which a full disk takes. */
function limitedFiles() {
  const data = temporaryDirectory();
  const limit = async (pid, bytes) => {
    const { code, stderr } = await run("prlimit", [`--pid=${pid}`, `--fsize=${bytes}:`]);
    if (code !== 0) throw new Error(stderr);
  };
  return {
    isReal: false,
    prefix: process.getuid() === 0 ? WITHOUT_OVERRIDE : [],
    dataInside: data,
    data,
    fill: (pid) => limit(pid, 1),
    empty: (pid) => limit(pid, "unlimited"),
  };
}

/** Many containers allow no namespace. `isReal` says which kind this is. */
export const fillableDisk = (megabytes) => smallDisk(megabytes).catch(limitedFiles);
