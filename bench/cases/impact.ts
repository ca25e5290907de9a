import { monitorEventLoopDelay } from "node:perf_hooks";
import { CONFIG, startApi } from "../../test/support/api.js";
import { THREE_NAPS } from "../../test/support/tree.js";
import { digitMap, LABELS, manyRoutes, ms, send, timed } from "../measure.js";

/** The server is in this process, so a stall of its thread shows here. */
async function measure(api, what, limit, kinds) {
  const delay = monitorEventLoopDelay({ resolution: 5 });
  let impact;
  delay.enable();
  const time = await timed(async () => (impact = await api.ok("post", `${CONFIG}/impact`)));
  delay.disable();
  if (!impact.complete || impact.changes.map(({ kind }) => kind).join() !== kinds)
    throw new Error(`The impact was ${JSON.stringify(impact).slice(0, 2000)}`);
  const beside = `the API's thread paused for at most ${ms(delay.max / 1e6)}`;
  return { what, value: ms(time), beside, target: `Under ${limit} s`, isMet: time < limit * 1000 };
}

async function oneRoute(count, limit) {
  const api = await startApi();
  await api.ok("put", CONFIG, { ...THREE_NAPS, routes: manyRoutes(count) });
  await api.activate();
  await api.ok("put", `${CONFIG}/routes/r7`, { remapped_nap: "backup" });
  const result = await measure(
    api,
    `Impact of a one-route edit among ${count.toLocaleString("en-US")}`,
    limit,
    "moved",
  );
  await api.close();
  return result;
}

async function changedMap() {
  const api = await startApi();
  const path = `${api.url}${CONFIG}/file_dbs/File_DB/routesets_digitmaps/map.csv`;
  const map = digitMap(1_000_000);
  await send("POST", path, Buffer.from(map), "text/csv");
  await api.ok("put", CONFIG, { ...THREE_NAPS, ...LABELS });
  await api.ok("put", `${CONFIG}/routes/label1`, { remapped_nap: "backup" });
  await api.activate();
  let row = 0;
  const relabelled = map.replace(/label0\n/g, (label) => (row++ % 20 === 0 ? "label1\n" : label));
  await send("PUT", path, Buffer.from(relabelled), "text/csv");
  return measure(api, "Impact of a million-row digit map with 1,000 rows changed", 10, "moved,moved,moved");
}

export default async function () {
  return [await oneRoute(2000, 1), await oneRoute(100_000, 5), await changedMap()];
}
