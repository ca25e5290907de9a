/** Controls that set a parameter of the view. */
import { useEffect, useRef } from "preact/hooks";
import { dateTime } from "../format.js";
import { setQuery, type Place } from "../location.js";

interface Props {
  place: Place;
  name: string;
  label: string;
}

/** The parameter if it is one of `options`, and otherwise the first of them. */
export function chosen({ query }: Place, name: string, options: object): string {
  const values = Object.keys(options);
  return values.find((value) => value === query[name]) ?? values[0] ?? "";
}

/** `options` has the text of each value. */
export function Select({ place, name, label, options }: Props & { options: Readonly<Record<string, string>> }) {
  return (
    <select
      aria-label={label}
      value={chosen(place, name, options)}
      onChange={(event) => setQuery({ [name]: event.currentTarget.value, page: undefined })}
    >
      {Object.entries(options).map(([value, text]) => (
        <option value={value}>{text}</option>
      ))}
    </select>
  );
}

/** Typed in the browser's zone, and kept in UTC, so that the address means the same to everyone. */
function Bound({ place, name, label }: Props) {
  const time = Date.parse(place.query[name] ?? "");
  const input = useRef<HTMLInputElement>(null);
  // While it is being typed it may be incomplete, and must be left alone.
  useEffect(() => {
    if (input.current && input.current !== document.activeElement)
      input.current.value = Number.isNaN(time) ? "" : dateTime(time).slice(0, 16);
  }, [time]);
  return (
    <label class="row">
      <span class="muted">{label}</span>
      <input
        ref={input}
        type="datetime-local"
        onChange={({ currentTarget: { value } }) =>
          setQuery({ [name]: new Date(value).toJSON() ?? "", page: undefined })
        }
      />
    </label>
  );
}

/** Sets `start` and `end`. */
export const Bounds = ({ place }: { place: Place }) => (
  <div class="row bounds">
    <Bound place={place} name="start" label="From" />
    <Bound place={place} name="end" label="Until" />
  </div>
);
