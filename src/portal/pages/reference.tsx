/** The API reference, from openapi.yaml. */
import { useState } from "preact/hooks";
import { parse } from "yaml";
import { listOf, objectOf, own, textOf, type Json, type JsonObject } from "../../util/json.js";
import { membersOf, request } from "../api.js";
import { brief, label } from "../format.js";
import { useLoad } from "../hooks.js";
import type { Place } from "../location.js";
import { Badge, Card, Empty, Loaded, Page, type Tone } from "../ui/layout.js";
import { Search, Table } from "../ui/table.js";

const TONES: Readonly<Record<string, Tone>> = { get: "info", post: "good", put: "warn", delete: "bad" };

type Resolve = (value: Json | undefined) => JsonObject;
type Key = readonly [name: string, schema: JsonObject];

interface Operation {
  readonly method: string;
  readonly path: string;
  readonly about: JsonObject;
}

async function loadReference() {
  const root = objectOf(parse(await (await request("GET", "/openapi.yaml")).text(), { maxAliasCount: -1 }));
  const resolve: Resolve = (value) => {
    const steps = textOf(objectOf(value).$ref).split("/").slice(1);
    return steps.length > 0 ? steps.reduce((at, step) => objectOf(own(at, step)), root) : objectOf(value);
  };
  const operations = Object.entries(objectOf(root.paths)).flatMap(([path, methods]) =>
    Object.entries(objectOf(methods)).map(([method, about]): Operation => ({ method, path, about: objectOf(about) })),
  );
  return { resolve, operations };
}

/** Every key by its dotted path. It stops at another element type, which has its own entry. */
function keysOf(given: Json | undefined, resolve: Resolve, prefix = ""): Key[] {
  const schema = resolve(given);
  const further = objectOf(schema.additionalProperties);
  return [
    ...membersOf(objectOf(schema.properties)).flatMap(([key, inner]): Key[] => [
      [prefix + key, objectOf(inner)],
      ...keysOf(inner, resolve, `${prefix}${key}.`),
    ]),
    ...(schema.items ? keysOf(schema.items, resolve, prefix.replace(/\.$/, "[].")) : []),
    ...(further.properties || (further.$ref && prefix === "") ? keysOf(further, resolve, `${prefix}{name}.`) : []),
  ];
}

function Keys({ title, keys }: { title: string; keys: readonly Key[] }) {
  if (keys.length === 0) return null;
  return (
    <Table
      rows={keys}
      empty=""
      columns={[
        [title, ([name]) => name, "mono"],
        ["Type", ([, schema]) => brief(schema.enum ?? schema.type ?? schema.in), "wrap"],
        ["Default", ([, schema]) => brief(schema.default ?? schema["x-default"])],
        ["Description", ([, schema]) => textOf(schema.description), "wrap"],
      ]}
    />
  );
}

function Entry({ operation: { method, path, about }, resolve }: { operation: Operation; resolve: Resolve }) {
  const [isOpen, setOpen] = useState(false);
  const keysIn = (holder: Json | undefined) =>
    keysOf(objectOf(objectOf(resolve(holder).content)["application/json"]).schema, resolve);
  const reply = objectOf(about.responses)["200"];
  const parameters = listOf(about.parameters)
    .map(resolve)
    .filter((parameter) => parameter.in === "query");
  return (
    <details class="operation" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Badge tone={own(TONES, method) ?? "plain"}>{method.toUpperCase()}</Badge> <code>{path}</code>{" "}
        <span class="muted">{textOf(about.summary)}</span>
      </summary>
      {isOpen && (
        <>
          <p class="muted">
            {textOf(about.description)} Replies in {Object.keys(objectOf(resolve(reply).content)).join(" or ")}.
          </p>
          <Keys title="Parameter" keys={parameters.map((parameter) => [textOf(parameter.name), parameter])} />
          <Keys title="Body" keys={keysIn(about.requestBody)} />
          <Keys title="Reply" keys={keysIn(reply)} />
        </>
      )}
    </details>
  );
}

export function ReferencePage({ place }: { place: Place }) {
  const reference = useLoad(loadReference, []);
  const wanted = (place.query.filter ?? "").toLowerCase();
  const tagOf = ({ about }: Operation) => textOf(listOf(about.tags)[0]);
  const actions = (
    <>
      <Search place={place} name="filter" label="Search" />
      <a class="button" href="/openapi.yaml" download>
        Download openapi.yaml
      </a>
    </>
  );
  return (
    <Page title="API reference" lead="The portal does nothing that these requests cannot." actions={actions}>
      <Loaded from={reference}>
        {({ operations, resolve }) => {
          const found = operations.filter(({ method, path, about }) =>
            `${method} ${path} ${textOf(about.summary)}`.toLowerCase().includes(wanted),
          );
          const tags = [...new Set(found.map(tagOf))].sort(
            (a, b) => Number(b === "operations") - Number(a === "operations"),
          );
          if (tags.length === 0)
            return (
              <Card>
                <Empty>No request fits.</Empty>
              </Card>
            );
          return tags.map((tag) => (
            <Card key={tag} title={label(tag)}>
              {found
                .filter((operation) => tagOf(operation) === tag)
                .map((operation) => (
                  <Entry key={operation.method + operation.path} operation={operation} resolve={resolve} />
                ))}
            </Card>
          ));
        }}
      </Loaded>
    </Page>
  );
}
