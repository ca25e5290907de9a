import type { Change } from "../../client/types.js";
import { number } from "../format.js";

const KINDS = ["new", "removed", "dearer", "cheaper"] as const;

/** How the rates of a deck change. */
export function Rates({ rates }: { rates: NonNullable<Change["rates"]> }) {
  return (
    <>
      <div>Prefixes: {KINDS.map((kind) => `${number(rates[kind])} ${kind}`).join(", ")}</div>
      {rates.largest_rises.length > 0 && <div class="muted">Largest rises</div>}
      {rates.largest_rises.map(({ prefix, destination, before, after, calling_prefix: calling, effective }) => (
        <div>
          <code>{prefix}</code> {destination}
          {calling && `, called from ${calling}`}: <del>{before}</del> <ins>{after}</ins>
          {effective && <span class="muted"> from {effective}</span>}
        </div>
      ))}
    </>
  );
}
