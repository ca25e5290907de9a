/** A form for any schema. */
import type { ComponentChildren } from "preact";
import type { Attribute } from "../../../schemas/kit.js";
import type { Fault } from "../../util/failure.js";
import { listOf, objectOf, own, textOf, type Json, type JsonObject } from "../../util/json.js";
import { counted } from "../../util/words.js";
import { membersOf, type Path } from "../api.js";
import { label } from "../format.js";
import { useLoad } from "../hooks.js";
import { useSession } from "../session.js";
import { Control, JsonControl } from "./controls.js";
import { FileControl } from "./file.js";
import { blankOf, namesReferred } from "./schema.js";

interface Props<Value extends Json | undefined> {
  attribute: Attribute;
  /** From the element to this value. */
  keys: Path;
  value: Value;
  onChange: (value: Exclude<Value, undefined>) => void;
  faults: readonly Fault[];
}

const idOf = (keys: Path) => `field-${keys.map(encodeURIComponent).join("/")}`;
const isAt = (keys: Path) => (fault: Fault) => fault.path.endsWith(`/${keys.join("/")}`);
const isWithin = (keys: Path) => (fault: Fault) => `${fault.path}/`.includes(`/${keys.join("/")}/`);

function helpOf({ description = "", "x-inert": inert, "x-between": between }: Attribute): string {
  return `${description}${between ? ` From ${between.join(" to ")}.` : ""}${inert ? ` The runtime ignores this: ${inert}.` : ""}`;
}

function Row({
  id,
  title,
  help,
  faults,
  children,
}: {
  id: string;
  title: string;
  help: string;
  faults: readonly Fault[];
  children: ComponentChildren;
}) {
  return (
    <div class="field">
      <label for={id}>{title}</label>
      <div>{children}</div>
      <div id={`${id}-help`} class="help">
        {faults.map(({ message }) => (
          <p class="fault">{message}</p>
        ))}
        {help}
      </div>
    </div>
  );
}

function List({ attribute, keys, value, onChange, faults }: Props<Json | undefined>) {
  const { items, maxItems = Infinity } = attribute;
  const all = listOf(value);
  if (!items) return null;
  const title = label(keys.at(-1) ?? "");
  return (
    <div class="list">
      {all.map((item, at) => {
        const inner = {
          attribute: items,
          keys: [...keys, String(at)],
          faults,
          onChange: (next: Json) => onChange(all.with(at, next)),
        };
        return (
          <div class={items.properties ? "item nested" : "item"}>
            {items.properties ? (
              <div class="grow">
                <Fields {...inner} value={objectOf(item)} />
              </div>
            ) : (
              <Control
                {...inner}
                id={idOf(inner.keys)}
                name={`${title} ${at + 1}`}
                value={item}
                isInvalid={faults.some(isAt(inner.keys))}
              />
            )}
            <button
              type="button"
              class="quiet"
              id={`${idOf(inner.keys)}-up`}
              aria-label={`Move ${title} ${at + 1} up`}
              disabled={at === 0}
              onClick={() => {
                onChange(all.toSpliced(at, 1).toSpliced(at - 1, 0, item));
                // The focus follows the item, or a second press would undo the first.
                document.getElementById(`${idOf([...keys, String(at - 1)])}-up`)?.focus();
              }}
            >
              ↑
            </button>
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${title} ${at + 1}`}
              onClick={() => onChange(all.toSpliced(at, 1))}
            >
              ×
            </button>
          </div>
        );
      })}
      <button
        type="button"
        id={idOf(keys)}
        aria-label={`Add to ${title}`}
        disabled={all.length >= maxItems}
        onClick={() => onChange([...all, items.enum?.[0] ?? blankOf(items)])}
      >
        Add
      </button>
    </div>
  );
}

function Field(props: Props<Json | undefined>) {
  const { attribute, keys, value, faults } = props;
  const id = idOf(keys);
  const title = label(keys.at(-1) ?? "");
  const help = helpOf(attribute);
  if (attribute["x-blob"]) return <FileControl {...props} id={id} value={textOf(value)} />;
  if (attribute.properties || attribute.items?.properties) {
    return (
      <details
        class="group"
        open={
          ((keys.length === 1 || attribute.type === "array") && !attribute["x-inert"]) || faults.some(isWithin(keys))
        }
      >
        <summary>
          {title} <span class="help">{help}</span>
        </summary>
        {attribute.items ? <List {...props} /> : <Fields {...props} value={objectOf(value)} />}
      </details>
    );
  }
  const mine = faults.filter(attribute.items ? isWithin(keys) : isAt(keys));
  return (
    <Row id={id} title={title} help={help} faults={mine}>
      {attribute.items ? <List {...props} /> : <Control {...props} id={id} isInvalid={mine.length > 0} />}
    </Row>
  );
}

export function Fields({ attribute, keys, value, onChange, faults }: Props<JsonObject>) {
  const { properties = {}, additionalProperties: further, "x-columns": declared } = attribute;
  const { configuration, mayRead } = useSession();
  const columns = useLoad(async () => (declared ? namesReferred(declared, configuration, mayRead) : []), [declared]);
  const isFurther = (key: string) => !own(properties, key);
  const others = membersOf(value).filter(([key]) => isFurther(key));
  const added =
    typeof further === "object"
      ? [...new Set([...(columns.value ?? []), ...others.map(([key]) => key)])].filter(isFurther)
      : [];
  const all = [
    ...Object.entries(properties),
    ...added.flatMap((key): [string, Attribute][] => (typeof further === "object" ? [[key, further]] : [])),
  ];
  // Plain values come before groups, whose headings would seem to cover them.
  const isGroup = ([, inner]: [string, Attribute]) => Number(Boolean(inner.properties ?? inner.items?.properties));
  // Settings that do nothing are folded away, lest they bury those that do.
  const hasUse = all.some(([key, inner]) => key !== "name" && !inner["x-inert"]) && !attribute["x-inert"];
  const isInert = ([, inner]: [string, Attribute]) => hasUse && inner["x-inert"] !== undefined;
  const inert = all.filter(isInert);
  const id = idOf([...keys, "*"]);
  // An empty column means none, and this is the way to be rid of one that is no longer declared.
  const set = (key: string, next: Json) =>
    onChange({ ...value, [key]: next === "" && isFurther(key) ? undefined : next });
  const field = ([key, inner]: [string, Attribute]) => (
    <Field
      key={key}
      attribute={inner}
      keys={[...keys, key]}
      value={own(value, key)}
      faults={faults}
      onChange={(next) => set(key, next)}
    />
  );
  return (
    <>
      {all
        .filter((entry) => !isInert(entry))
        .sort((a, b) => isGroup(a) - isGroup(b))
        .map(field)}
      {inert.length > 0 && (
        <details class="group" open={inert.some(([key]) => faults.some(isWithin([...keys, key])))}>
          <summary>
            Stored but ignored{" "}
            <span class="help">{counted(inert.length, "setting")} that the runtime does not use.</span>
          </summary>
          {inert.map(field)}
        </details>
      )}
      {further === true && (
        <Row id={id} title="Further keys" help="Any others, as JSON." faults={[]}>
          <JsonControl
            id={id}
            attribute={attribute}
            value={Object.fromEntries(others)}
            onChange={(next) =>
              onChange({
                ...objectOf(next),
                ...Object.fromEntries(Object.entries(value).filter(([key]) => !isFurther(key))),
              })
            }
          />
        </Row>
      )}
    </>
  );
}
