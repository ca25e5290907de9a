import type { LineDiff } from "../../util/line-diff.js";
import { counted } from "../../util/words.js";

/** The lines of a file that came and went. */
export function Lines({ diff: { total, shown } }: { diff: LineDiff }) {
  if (total === 0) return <span class="muted">No line differs.</span>;
  return (
    <pre class="lines">
      {shown.map(({ op, line, text }) => {
        const Mark = op === "add" ? "ins" : "del";
        return (
          <Mark>
            <span class="muted">{String(line).padStart(4)}</span> {op === "add" ? "+" : "−"} {text}
          </Mark>
        );
      })}
      {total > shown.length && <span class="muted">and {counted(total - shown.length, "more line")}</span>}
    </pre>
  );
}
