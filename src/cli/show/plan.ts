import { quote } from "../../util/words.js";
import type { SourcePlan } from "../deployment.js";
import type { Line } from "../terminal.js";
import { describeChanges, summarizeChanges } from "./changes.js";
import { describeImpact } from "./impact.js";
import { describeReplay } from "./replay.js";

/** What a valid source would change on one system. */
export function describePlan(sourcePlan: SourcePlan, activate: boolean, all: boolean): Line[] {
  const { system, changes, active_changes: running, active_configuration: active, etag, replay } = sourcePlan;
  const name = quote(sourcePlan.name);
  if (!sourcePlan.changed)
    return [["green", `No changes. ${name} is ${activate ? `active on ${system}` : "stored"} as the source has it.`]];
  const stored = etag === null ? `${name} is new.` : `The stored ${name} is version ${etag.replaceAll('"', "")}.`;
  if (!activate) return [stored, "", ...describeChanges(changes, all), "", summarizeChanges(changes)];

  const seen = new Set(running.map((change) => JSON.stringify(change)));
  const besides = etag === null ? [] : changes.filter((change) => !seen.has(JSON.stringify(change)));
  const withoutReplay = running.length > 0 ? ["Replaying calls needs the right to read call_trace and routes."] : [];
  const sections: Line[][] = [
    [stored, ...(active === sourcePlan.name ? [] : [`It would take the place of ${quote(active)} on ${system}.`])],
    besides.length === 0
      ? []
      : [
          ["bold", `The stored ${name} is not what ${system} runs. These changes overwrite it:`],
          ...describeChanges(besides, all),
        ],
    sourcePlan.listeners_changed ? [`The changed listeners of ${system} would take effect.`] : [],
    running.length === 0
      ? [`${sourcePlan.listeners_changed ? "The rest of what" : "What"} ${system} runs would not change.`]
      : [["bold", `Changes to what ${system} runs:`], ...describeChanges(running, all)],
    sourcePlan.impact && running.length > 0 ? describeImpact(sourcePlan.impact, all) : [],
    replay ? describeReplay(replay, all) : withoutReplay,
    [summarizeChanges([...running, ...besides])],
  ];
  return sections.filter((lines) => lines.length > 0).flatMap((lines, at) => (at === 0 ? lines : ["", ...lines]));
}
