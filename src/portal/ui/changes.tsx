import type { Change } from "../../client/types.js";
import { counted } from "../../util/words.js";
import { brief } from "../format.js";
import { Badge } from "./layout.js";
import { Lines } from "./lines.js";
import { Rates } from "./rates.js";
import { Table } from "./table.js";

export type { Change };

const MOST_SHOWN = 200;
const TONES = { add: "good", remove: "bad", change: "info" } as const;

function afterOf({ after, lines, rates }: Change) {
  if (rates) return <Rates rates={rates} />;
  return lines ? <Lines diff={lines} /> : <ins>{brief(after)}</ins>;
}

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
          ["Before", ({ before, lines, rates }) => !lines && !rates && <del>{brief(before)}</del>, "wrap"],
          ["After", afterOf, "wrap"],
        ]}
      />
      {changes.length > MOST_SHOWN && (
        <footer class="muted">and {counted(changes.length - MOST_SHOWN, "more change")}</footer>
      )}
    </>
  );
}
