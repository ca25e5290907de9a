/** What the server and the history's process ask of each other. */
import type { LogLevel } from "../util/log.js";
import type { Keeper, Place } from "./keeper.js";

export type KeeperApi = Pick<Keeper, "push" | "applyBounds" | "search" | "summarize" | "import"> & {
  start(place: Place): void;
  load(nothing: undefined): Promise<boolean>;
};

export interface ServerApi {
  log(line: { level: LogLevel; message: string }): void;
}
