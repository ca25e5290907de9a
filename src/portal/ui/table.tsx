import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { number } from "../format.js";
import { setQuery, type Place } from "../location.js";
import { Empty } from "./layout.js";

export const PAGE_SIZE = 50;

/** Cells of the kinds text and mono take several lines if room is short, and wrap is for whole sentences. */
export type Column<T> = readonly [
  heading: string,
  cell: (row: T) => ComponentChildren,
  kind?: "figure" | "mono" | "text" | "wrap",
  sortKey?: string,
];

/** A press sets the view's `sort` to the column's key, and a second reverses it. */
function Heading<T>({ column: [heading, , kind, key], sort }: { column: Column<T>; sort: string | undefined }) {
  if (key === undefined) return <th class={kind}>{heading}</th>;
  const direction = sort === key ? "ascending" : "descending";
  return (
    <th class={kind} aria-sort={sort?.replace(/^-/, "") === key ? direction : undefined}>
      <button onClick={() => setQuery({ sort: sort === key ? `-${key}` : key, page: undefined })}>{heading}</button>
    </th>
  );
}

export function Table<T>({
  rows,
  columns,
  empty,
  keyOf,
  sort,
}: {
  rows: readonly T[];
  columns: readonly Column<T>[];
  empty: ComponentChildren;
  /** For rows that move by themselves, so that the focus moves with them. */
  keyOf?: (row: T) => string;
  /** The key of the column that the rows are ordered by, after a - if they descend. */
  sort?: string;
}) {
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  return (
    <div class="scroll">
      <table class="rows">
        <thead>
          <tr>
            {columns.map((column) => (
              <Heading column={column} sort={sort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf?.(row)}>
              {columns.map(([heading, cell, kind]) => (
                <td class={kind} data-heading={heading}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export const pageOf = ({ query }: Place): number => Math.max(1, Math.floor(Number(query.page)) || 1);
export const offsetOf = (place: Place): number => (pageOf(place) - 1) * PAGE_SIZE;

/** Without a `total`, a full page may have another after it. */
export function Pager({ place, shown, total }: { place: Place; shown: number; total?: number }) {
  const page = pageOf(place);
  const offset = offsetOf(place);
  if (shown === 0 && page === 1) return null;
  const hasMore = total === undefined ? shown === PAGE_SIZE : offset + shown < total;
  return (
    <footer>
      <span class="muted">
        {shown > 0 &&
          `${number(offset + 1)}–${number(offset + shown)}${total === undefined ? "" : ` of ${number(total)}`}`}
      </span>
      <div class="row" hidden={page === 1 && !hasMore}>
        <button disabled={page === 1} onClick={() => setQuery({ page: page - 1 })}>
          Previous
        </button>
        <button disabled={!hasMore} onClick={() => setQuery({ page: page + 1 })}>
          Next
        </button>
      </div>
    </footer>
  );
}

const TYPING_MILLISECONDS = 200;

/** Sets a parameter of the view, once typing pauses. */
export function Search({ place, name, label }: { place: Place; name: string; label: string }) {
  const applied = place.query[name] ?? "";
  const [text, setText] = useState(applied);
  const sent = useRef(applied);
  // A link or the back button has changed it.
  useEffect(() => void (applied !== sent.current && setText((sent.current = applied))), [applied]);
  useEffect(() => {
    if (text === sent.current) return;
    const timer = setTimeout(() => setQuery({ [name]: (sent.current = text), page: undefined }), TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={text}
      onInput={(event) => setText(event.currentTarget.value)}
    />
  );
}
