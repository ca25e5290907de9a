import type { Json } from "../../util/json.js";
import type { LineDiff } from "../../util/line-diff.js";
import { counted } from "../../util/words.js";
import { brief } from "../format.js";
import { Badge } from "./layout.js";
import { Lines } from "./lines.js";
import { Table } from "./table.js";

export interface Change {
  readonly op: "add" | "remove" | "change";
  readonly path: string;
  readonly before?: Json;
  readonly after?: Json;
  readonly lines?: LineDiff;
}

const MOST_SHOWN = 200;
const TONES = { add: "good", remove: "bad", change: "info" } as const;

export function Changes({ changes, empty }: { changes: readonly Change[]; empty: string }) {
  return (
    <>
      <Table
        rows={changes.slice(0, MOST_SHOWN)}
        empty={empty}
        columns={[
          ["Change", ({ op }) => <Badge tone={TONES[op]}>{op}</Badge>],
          [
            "Where",
            ({ path }) => (
              <code>
                {path.split(/(?=\/)/).map((step) => (
                  <>
                    {step}
                    <wbr />
                  </>
                ))}
              </code>
            ),
            "wrap",
          ],
          ["Before", ({ before, lines }) => !lines && <del>{brief(before)}</del>, "wrap"],
          ["After", ({ after, lines }) => (lines ? <Lines diff={lines} /> : <ins>{brief(after)}</ins>), "wrap"],
        ]}
      />
      {changes.length > MOST_SHOWN && (
        <footer class="muted">and {counted(changes.length - MOST_SHOWN, "more change")}</footer>
      )}
    </>
  );
}
