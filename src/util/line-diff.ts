/** How one text differs from another, line by line. */

/** `line` counts from 1: in the old text for a removal, and in the new one for an addition. */
export type LineChange = { readonly op: "add" | "remove"; readonly line: number; readonly text: string };

/** Where two lines differ, whether to take the old one as removed, or else the new one as added. */
type Judge = (from: number, to: number) => boolean;

/** The exact judge takes time and memory for each pair of lines. */
const MOST_PAIRS = 1_000_000;

/** Keeps the longest sequence of lines that the two have in common. */
function exactJudge(old: readonly string[], now: readonly string[]): Judge {
  const width = now.length + 1;
  const lengths = new Uint16Array(old.length * width);
  const at = (from: number, to: number) => lengths[from * width + to] ?? 0;
  for (let from = old.length - 1; from >= 0; from--)
    for (let to = now.length - 1; to >= 0; to--)
      lengths[from * width + to] =
        old[from] === now[to] ? at(from + 1, to + 1) + 1 : Math.max(at(from + 1, to), at(from, to + 1));
  return (from, to) => at(from + 1, to) >= at(from, to + 1);
}

/** As good where lines are unique and keep their order, as in a table. Elsewhere it reports more than it needs to. */
function quickJudge(old: readonly string[], now: readonly string[]): Judge {
  const had = new Set(old);
  const has = new Set(now);
  return (from, to) => to === now.length || !has.has(old[from] ?? "") || had.has(now[to] ?? "");
}

const linesOf = (text: string) => (text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/));

/** The kind of line end is no difference. */
export function diffLines(before: string, after: string): LineChange[] {
  let old = linesOf(before);
  let now = linesOf(after);
  const shortest = Math.min(old.length, now.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && old[head] === now[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  old = old.slice(head, old.length - tail);
  now = now.slice(head, now.length - tail);

  const isRemoved = (old.length * now.length > MOST_PAIRS ? quickJudge : exactJudge)(old, now);
  const changes: LineChange[] = [];
  for (let from = 0, to = 0; from < old.length || to < now.length;) {
    const gone = old[from];
    const come = now[to] ?? "";
    if (gone === now[to]) {
      from = from + 1;
      to = to + 1;
    } else if (gone !== undefined && isRemoved(from, to))
      changes.push({ op: "remove", line: head + ++from, text: gone });
    else changes.push({ op: "add", line: head + ++to, text: come });
  }
  return changes;
}

const MOST_SHOWN = 200;
const LONGEST_SHOWN = 500;

export type LineDiff = { readonly total: number; readonly shown: readonly LineChange[] };

/** As much of the difference as a person would read. */
export function briefDiff(before: string, after: string): LineDiff {
  const changes = diffLines(before, after);
  const cut = (text: string) => (text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
  return { total: changes.length, shown: changes.slice(0, MOST_SHOWN).map((one) => ({ ...one, text: cut(one.text) })) };
}
