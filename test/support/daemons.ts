/** FreeRADIUS and dnsmasq, each run from a temporary directory on loopback. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freeRadiusDictionary } from "../../src/radius/dictionary-file.js";
import { launch } from "./processes.js";
import { SECRET } from "./records.js";
import { freePort, temporaryDirectory } from "./resources.js";

const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

const SIGN = "update reply {\n &Message-Authenticator := 0x00\n }";

const radiusConfiguration = (directory, port, policy, signsIn) => `
prefix = /usr
libdir = /usr/lib/freeradius
logdir = ${directory}
run_dir = ${directory}
pidfile = ${directory}/pid
max_requests = 65536
security {
  reject_delay = 0
  status_server = yes
}
thread pool {
  start_servers = 1
  max_servers = 1
  min_spare_servers = 0
  max_spare_servers = 1
}
client gateway {
  ipaddr = 127.0.0.1
  secret = "${SECRET}"
  require_message_authenticator = yes
}
modules {
  always reject {
    rcode = reject
  }
  detail {
    filename = ${directory}/detail
    header = "%t"
  }
}
server default {
  listen {
    type = auth
    ipaddr = 127.0.0.1
    port = ${port}
  }
  listen {
    type = acct
    ipaddr = 127.0.0.1
    port = ${port + 1}
  }
  authorize {
    update control {
      &Auth-Type := Accept
    }
    ${signsIn === "authorize" ? SIGN : ""}
    ${policy}
  }
  authenticate {
  }
  post-auth {
    ${signsIn === "post-auth" ? SIGN : ""}
  }
  accounting {
    detail
  }
}
`;

/** Accepts whatever `policy`, in unlang, does not reject. `start` runs it again after `stop`. */
export async function freeRadius(policy = "", signsIn = "authorize") {
  const [directory, port] = [temporaryDirectory(), await freePort()];
  writeFileSync(join(directory, "radiusd.conf"), radiusConfiguration(directory, port, policy, signsIn), {
    mode: 0o600,
  });
  writeFileSync(join(directory, "dictionary"), freeRadiusDictionary(), { mode: 0o600 });
  writeFileSync(join(directory, "detail"), "", { mode: 0o600 });
  let daemon;
  const start = () =>
    (daemon = launch("freeradius", ["-f", "-l", "stdout", "-d", directory], { env })).waitFor(
      /Ready to process requests/,
    );
  await start();
  const at = { address: "127.0.0.1", secret: SECRET, use_polling: true };
  return {
    start,
    stop: () => daemon.stop(),
    /** As radius_servers. */
    servers: {
      authorization: { ...at, port },
      accounting: { ...at, port: port + 1, server_type: "Accounting", associated_server: "authorization" },
    },
    /** The records of its detail file. */
    detail: () =>
      readFileSync(join(directory, "detail"), "utf8")
        .split("\n\n")
        .slice(0, -1)
        .map((record) =>
          Object.fromEntries(Array.from(record.matchAll(/^\t(\S+) = "?(.*?)"?$/gm), (match) => match.slice(1))),
        ),
  };
}

/** Serves the records that `lines` of its configuration give, and asks nobody else. Resolves to address:port. */
export async function dnsmasq(lines) {
  const [file, port] = [join(temporaryDirectory(), "dnsmasq.conf"), await freePort()];
  const alone = ["listen-address=127.0.0.1", "bind-interfaces", "no-resolv", "no-hosts", "local=/e164.arpa/test/"];
  writeFileSync(file, [`port=${port}`, ...alone, ...lines, ""].join("\n"));
  await launch("dnsmasq", ["--no-daemon", "--log-facility=-", `--conf-file=${file}`], { env }).waitFor(/started/);
  return `127.0.0.1:${port}`;
}
