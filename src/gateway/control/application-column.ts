import type { Columns } from "../../routing/types.js";
import { textOf } from "../../util/json.js";
import type { Call } from "../model.js";

/** The application that a route hands its calls to, or nothing. A script's bridge parameter goes before the column. */
export function applicationOf({ bridge, configuration }: Call, columns: Columns | undefined): string {
  if (bridge.application !== undefined) return textOf(bridge.application || "");
  return columns ? columns.application || (configuration.routeDefaults.application ?? "") : "";
}
