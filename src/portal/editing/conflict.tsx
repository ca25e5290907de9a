/** Two edits of one element, side by side. */
import type { Attribute } from "../../../schemas/kit.js";
import { own, textOf, type JsonObject } from "../../util/json.js";
import { briefDiff } from "../../util/line-diff.js";
import { brief } from "../format.js";
import { Card, reveal } from "../ui/layout.js";
import { Lines } from "../ui/lines.js";
import { Table } from "../ui/table.js";
import { leavesOf } from "./edits.js";

interface Props {
  schema: Attribute;
  /** What both edits began from. */
  base: JsonObject;
  theirs: JsonObject;
  mine: JsonObject;
  resolve: (keepsMine: boolean) => void;
}

export function Conflict({ schema, base, theirs, mine, resolve }: Props) {
  const their = new Map(leavesOf(theirs));
  const my = new Map(leavesOf(mine));
  const contested = [...my.keys()].filter((key) => their.has(key));
  const cell = (edits: typeof my) => (key: string) => {
    if (!edits.has(key)) return <span class="muted">unchanged</span>;
    const blob = own(schema.properties, key)?.["x-blob"];
    if (blob === "text") return <Lines diff={briefDiff(textOf(own(base, key)), textOf(edits.get(key)))} />;
    return blob ? "another file" : brief(edits.get(key)) || "(empty)";
  };
  return (
    <div class="conflict" role="alert" ref={reveal}>
      <Card title="Someone else changed this while you were editing. Nothing was saved.">
        <Table
          rows={[...new Set([...their.keys(), ...my.keys()])]}
          empty="What they changed is not in this form."
          columns={[
            ["Attribute", (key) => key, "mono"],
            ["Theirs", cell(their), "wrap"],
            ["Yours", cell(my), "wrap"],
          ]}
        />
        <footer class="end">
          {contested.length > 0 && (
            <span class="muted grow">Putting yours on top discards their changes to {contested.join(", ")}.</span>
          )}
          <button onClick={() => resolve(false)}>Take theirs</button>
          <button onClick={() => resolve(true)}>Put my changes on top</button>
        </footer>
      </Card>
    </div>
  );
}
