/** The system and the configuration that pages are about. Each is kept for the tab, and the address can name another. */
import { useEffect, useState } from "preact/hooks";
import { link, noteInAddress, setQuery, type Place } from "./location.js";

/** By the first step of their paths, the pages whose content depends on each choice. */
const DEPENDENT = {
  system: ["", "calls", "refusals", "alarms", "review", "revisions"],
  configuration: ["simulator", "review", "revisions"],
};

export interface Choice {
  readonly names: readonly string[];
  readonly value: string;
  readonly switchTo: (name: string) => void;
}

export function useChoice(
  kind: keyof typeof DEPENDENT,
  place: Place,
  names: readonly string[],
  otherwise: string | undefined,
): Choice {
  const [first = "", second, ...rest] = place.path;
  const inPath = kind === "configuration" && first === "configurations" && second !== "new" ? second : undefined;
  const named = inPath ?? place.query[kind];
  const [kept, setKept] = useState(sessionStorage.getItem(kind));
  const keep = (name: string) => {
    sessionStorage.setItem(kind, name);
    setKept(name);
  };
  useEffect(() => void (named !== undefined && keep(named)), [named]);
  const value = named ?? names.find((name) => name === kept) ?? otherwise ?? "";
  // Whoever is sent this address must see the same.
  useEffect(() => {
    if (names.length > 1 && value !== "" && DEPENDENT[kind].includes(first)) noteInAddress(place, { [kind]: value });
  }, [place, value, names.length]);

  function switchTo(name: string) {
    if (inPath !== undefined) location.hash = link([first, name, ...rest.slice(0, 1)]);
    // A call is known only to the system that carried it.
    else if (kind === "system" && first === "calls" && second !== undefined)
      location.hash = link([first], { system: name });
    else if (named === undefined && !DEPENDENT[kind].includes(first)) keep(name);
    else setQuery({ [kind]: name, page: undefined, ...(kind === "system" && { compare: undefined }) });
  }
  return { names, value, switchTo };
}

export function Chooser({ title, choice: { names, value, switchTo } }: { title: string; choice: Choice }) {
  const id = `choice-${title.replaceAll(" ", "-")}`;
  return (
    <div class="row">
      <label class="muted" for={id}>
        {title}
      </label>
      <select id={id} value={value} onChange={(event) => switchTo(event.currentTarget.value)}>
        {[...new Set([...names, value])].map((name) => (
          <option value={name}>{name}</option>
        ))}
      </select>
    </div>
  );
}
