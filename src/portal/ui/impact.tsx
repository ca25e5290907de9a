import type { Impact } from "../../../schemas/impact.js";
import { impactLines, impactVerdict, napsText } from "../../util/impact-lines.js";
import { number } from "../format.js";
import { Badge, Empty, FaultList } from "./layout.js";
import { Table } from "./table.js";

/** `impact` is text where there is none, and says why. */
export function ImpactView({ impact }: { impact: Impact | string }) {
  if (typeof impact === "string") return <Empty>{impact}</Empty>;
  return (
    <>
      {impact.complete ? (
        <Empty>{impactVerdict(impact)}</Empty>
      ) : (
        <div class="notice warn">
          <div>
            {impactVerdict(impact)}
            <FaultList faults={impact.unproven} isLinked />
          </div>
        </div>
      )}
      {impact.changes.length > 0 && (
        <Table
          rows={impactLines(impact)}
          empty=""
          columns={[
            ["Effect", ({ kind }) => <Badge tone={kind === "lost" ? "bad" : "warn"}>{kind}</Badge>],
            ["From", ({ naps }) => napsText(naps), "wrap"],
            ["Calls", ({ message }) => message, "wrap"],
            ["Such as", ({ example }) => example && <code>{example}</code>, "wrap"],
            ["Recent calls", ({ recentCalls }) => (recentCalls === undefined ? "–" : number(recentCalls)), "figure"],
          ]}
        />
      )}
    </>
  );
}
