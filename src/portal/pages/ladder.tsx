/** A call's messages as arrows between its parties, with the chosen one in full beside them. */
import { useState } from "preact/hooks";
import { membersOf } from "../api.js";
import { clockTime, traceTime } from "../format.js";
import { Card, Empty } from "../ui/layout.js";
import type { TracedCall, TraceEntry } from "./calls.js";

const peerOf = ({ direction, source, destination }: TraceEntry) => (direction === "1" ? source : destination);

function toneOf({ trace_info: info }: TraceEntry): string {
  if (/^[4-6]\d\d/.test(info)) return "bad";
  if (/^2\d\d/.test(info)) return "good";
  return /^\d/.test(info) ? "plain" : "";
}

export function Ladder({ call }: { call: TracedCall }) {
  const entries = membersOf(call.call_traces).map(([, entry]) => entry);
  const [order, setOrder] = useState(0);
  const chosen = entries[order] ?? entries[0];
  if (!chosen)
    return (
      <Card>
        <Empty>Newer calls have taken the place of this one's messages.</Empty>
      </Card>
    );

  const legs = [...new Set([call.leg_id, ...entries.map(({ leg }) => leg)])].map((id) => ({
    id,
    name: call.legs.find((leg) => leg.leg_id === id)?.nap ?? id,
    address: entries
      .filter(({ leg }) => leg === id)
      .map(peerOf)
      .find(Boolean),
  }));
  const own = entries.map((entry) => (entry.direction === "1" ? entry.destination : entry.source)).find(Boolean);
  const lanes = legs.toSpliced(1, 0, { id: "", name: "Trunkline", address: own });
  const centre = (lane: number) => (100 * (lane + 0.5)) / lanes.length;
  const start = traceTime(entries[0]?.timestamp ?? "");

  function step(entry: TraceEntry) {
    if (entry.direction === "0")
      return (
        <span class="note" style={{ left: `${centre(1)}%` }}>
          {entry.trace_info}
        </span>
      );
    const lane = lanes.findIndex(({ id }) => id === entry.leg);
    const isRightward = lane < 1 === (entry.direction === "1");
    const style = { left: `${centre(Math.min(lane, 1))}%`, width: `${Math.abs(centre(lane) - centre(1))}%` };
    return (
      <span class={`arrow ${isRightward ? "right" : "left"} ${toneOf(entry)}`} style={style}>
        <span>
          {entry.trace_info}
          {/\r?\n\r?\nv=0/.test(entry.trace_tooltip) && <small> SDP</small>}
        </span>
      </span>
    );
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLElement }) {
    const next =
      event.key === "ArrowDown"
        ? event.currentTarget.nextElementSibling
        : event.key === "ArrowUp" && event.currentTarget.previousElementSibling;
    if (!(next instanceof HTMLButtonElement)) return;
    event.preventDefault();
    next.focus();
  }

  const time = traceTime(chosen.timestamp);
  return (
    <div class="split">
      <section class="card scroll" aria-label="Ladder">
        <div class="ladder" style={{ minWidth: `${lanes.length * 6 + 4}rem` }}>
          <div class="lanes">
            {lanes.map(({ name, address }) => (
              <div>
                <strong>{name}</strong>
                <small class="muted">{address ?? "–"}</small>
              </div>
            ))}
          </div>
          {entries.map((entry) => (
            <button
              class="step"
              aria-pressed={entry === chosen}
              tabIndex={entry === chosen ? 0 : -1}
              onFocus={() => setOrder(entry.order)}
              onClick={() => setOrder(entry.order)}
              onKeyDown={onKeyDown}
            >
              <small class="muted">{((traceTime(entry.timestamp) - start) / 1000).toFixed(3)}</small>
              <span class="track">{step(entry)}</span>
            </button>
          ))}
        </div>
      </section>
      <Card
        title={chosen.trace_info}
        aside={
          <span class="muted">
            {clockTime(time)}.{String(time % 1000).padStart(3, "0")}
          </span>
        }
      >
        <pre class="message">{chosen.trace_tooltip || "There is no more to it."}</pre>
        {chosen.source && (
          <footer class="muted">
            {chosen.source} → {chosen.destination} over {chosen.transport}
          </footer>
        )}
      </Card>
    </div>
  );
}
