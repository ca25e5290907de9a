/** The entry point of the history's process. */
import { Rpc } from "../util/rpc.js";
import { Keeper } from "./keeper.js";
import type { KeeperApi, ServerApi } from "./protocol.js";

let keeper: Keeper | undefined;

function started(): Keeper {
  if (!keeper) throw new Error("the history has not been started");
  return keeper;
}

const methods: KeeperApi = {
  start(place) {
    keeper = new Keeper(place, (level, message) => server.tell("log", { level, message }));
  },
  load: () => started().load(),
  push: (settings) => started().push(settings),
  applyBounds: (bounds) => started().applyBounds(bounds),
  search: (request) => started().search(request),
  summarize: (request) => started().summarize(request),
  import: (request) => started().import(request),
};

const server = new Rpc<ServerApi>(
  { on: (event, listener) => process.on(event, listener), postMessage: (message) => process.send?.(message) },
  { ...methods },
);

process.umask(0o077);
// A terminal signals the whole group, and the server still needs the history while its calls drain.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR2"]) process.on(signal, () => undefined);
// An orderly exit would wait for a running query, and hold the file against the next server.
process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
