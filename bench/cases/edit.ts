import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CONFIG } from "../../test/support/api.js";
import { launch } from "../../test/support/processes.js";
import { eventually, freePort, temporaryDirectory } from "../../test/support/resources.js";
import { ms, number, race, send } from "../measure.js";
import { needs } from "../peers.js";
import { trunkline } from "../traffic.js";

async function caddy() {
  needs("caddy", "caddy");
  const [directory, admin, port] = [temporaryDirectory(), await freePort(), await freePort()];
  const route = (index) => ({
    match: [{ path_regexp: { pattern: `^/${9_000_000 + index}[0-9]*$` } }],
    handle: [{ handler: "static_response", body: "x" }],
  });
  const main = {
    listen: [`127.0.0.1:${port}`],
    automatic_https: { disable: true },
    routes: Array.from({ length: 2000 }, (_, index) => route(index)),
  };
  writeFileSync(
    join(directory, "caddy.json"),
    JSON.stringify({ admin: { listen: `127.0.0.1:${admin}` }, apps: { http: { servers: { main } } } }),
  );
  launch("caddy", ["run", "--config", join(directory, "caddy.json")], {
    env: { XDG_CONFIG_HOME: directory, XDG_DATA_HOME: directory },
  });
  const url = `http://127.0.0.1:${admin}/config/apps/http/servers/main/routes/1000/handle/0/body`;
  const patch = async (round) => {
    const reply = await fetch(url, {
      method: "PATCH",
      body: `"${round}"`,
      headers: { "Content-Type": "application/json", Origin: `http://127.0.0.1:${admin}` },
    });
    if (!reply.ok) throw new Error(await reply.text());
  };
  await eventually(() => patch(-1));
  return patch;
}

export default async function () {
  const { url } = await trunkline();
  const edit = async (round) => {
    await send("PUT", `${url}${CONFIG}/routes/r1000`, JSON.stringify({ remapped_calling: String(round) }));
    await send("PUT", `${url}/systems/system_1`, '{"target_configuration": "config_1"}');
  };
  const [ours, theirs] = await race(100, edit, await caddy());
  return [
    {
      what: "Edit one route of 2,000 and activate",
      value: `${ms(ours)}, ${number(theirs / ours)} times faster`,
      beside: `Caddy: ${ms(theirs)}`,
      target: "3 times faster",
      isMet: theirs >= 3 * ours,
    },
  ];
}
