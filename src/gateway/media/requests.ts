/** What routing has asked of a call's audio. A script's bridge parameter goes before the route's column. */
import { FEATURES, readFeatures, type Features } from "../../media/features.js";
import type { Columns } from "../../routing/types.js";
import { textOf, type JsonObject } from "../../util/json.js";
import type { Call } from "../model.js";

export const asksIn = (values: JsonObject): boolean => FEATURES.some((name) => Boolean(values[name]));

const givenTo =
  ({ bridge, configuration }: Call, columns: Columns) =>
  (name: string) =>
    bridge[name] === undefined
      ? columns[name] || (configuration.routeDefaults[name] ?? "")
      : textOf(bridge[name] || "");

/** The names of those that anchor it. */
export const askedOf = (call: Call, columns: Columns): string[] => FEATURES.filter(givenTo(call, columns));

export function featuresOf(call: Call, columns: Columns): Features {
  return readFeatures(givenTo(call, columns), call.configuration.plan.media.prompts, (_name, complaint) =>
    call.log("warn", `The call goes on without what routing asked for: ${complaint}`),
  );
}
