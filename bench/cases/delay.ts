import { setTimeout as sleep } from "node:timers/promises";
import { CONFIG } from "../../test/support/api.js";
import { digitMap, LABELS, ms, send } from "../measure.js";
import { calling, slowSetUpOf, TIMED, trunkline, warmed } from "../traffic.js";

async function setUpDelay(gateway, meanwhile) {
  const caller = calling(gateway, 500, 8, { args: TIMED });
  await sleep(1000).then(meanwhile);
  const { failed } = await caller.result();
  return { failed, delay: slowSetUpOf(caller) };
}

export default async function () {
  const gateway = await warmed(await trunkline());
  const map = Buffer.from(digitMap(1_000_000));
  const idle = await setUpDelay(gateway, () => undefined);
  const busy = await setUpDelay(gateway, async () => {
    await send("POST", `${gateway.url}${CONFIG}/file_dbs/File_DB/routesets_digitmaps/map.csv`, map, "text/csv");
    await gateway.ok("put", CONFIG, LABELS);
    await gateway.activate();
  });
  const what =
    "99th percentile of set-up delay at 500 a second, while a million-row digit map is uploaded and activated";
  return [
    {
      what,
      value: `${ms(busy.delay)}; ${busy.failed} failed`,
      beside: `idle: ${ms(idle.delay)}`,
      target: "Under 50 ms added",
      isMet: busy.delay - idle.delay < 50 && busy.failed === 0,
    },
  ];
}
