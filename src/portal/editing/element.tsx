/** Reading, creating and editing any element. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { configurationType, type ElementType } from "../../../schemas/tree.js";
import { Failure } from "../../util/failure.js";
import { textOf, type JsonObject } from "../../util/json.js";
import { getVersioned, send, url, type Done, type Path, type Versioned } from "../api.js";
import { useLoad, useTask } from "../hooks.js";
import { go, link, useUnsaved } from "../location.js";
import { useSession } from "../session.js";
import { Ask, entered } from "../ui/dialog.js";
import { Card, Loaded, Page, Problem } from "../ui/layout.js";
import { Conflict } from "./conflict.js";
import { editsOf, withEdits } from "./edits.js";
import { Fields } from "./fields.js";
import { FilePreview, hasPreview } from "./file-preview.js";
import { download } from "./file.js";
import { childrenOf, FILES, nounOf, titleOf, trailTo, typeAt } from "./schema.js";

interface Props {
  path: Path;
  type: ElementType;
  /** Shown above the form. */
  children?: ComponentChildren;
}

function Tools({ path, type, stored, mayWrite }: Props & { stored: Versioned; mayWrite: boolean }) {
  const collection = path.slice(0, -1);
  const name = path.at(-1) ?? "";
  const { content } = type.schema.properties;
  // What is built in cannot be changed, but a copy of it can.
  const canCopy = useSession().mayWrite(type.section) && !type.follows && !type.fixedName && !type.madeBy;
  return (
    <>
      {content?.["x-blob"] && (
        <button onClick={() => download(name, textOf(stored.values.content), content)}>Download</button>
      )}
      {canCopy && (
        <Ask
          verb="Copy"
          question={`Copy ${name}`}
          act={(form) => send("POST", url(collection, { copy_from: name }), { body: { name: entered(form, "name") } })}
          onDone={(form) => go([...collection, entered(form, "name")])}
        >
          <label>
            Name of the copy <input name="name" required />
          </label>
        </Ask>
      )}
      {mayWrite && !type.follows && !(type.fixedName && type.seed) && (
        <Ask
          verb="Delete"
          kind="danger"
          question={`Delete the ${nounOf(type)} ${name}?`}
          act={() => send("DELETE", url(path), { headers: { "If-Match": stored.etag } })}
          onDone={() => go(collection)}
        />
      )}
    </>
  );
}

function Parts({ path, type }: Props) {
  const { mayRead } = useSession();
  const parents = type === configurationType ? [path, [...path, ...FILES]] : [path];
  const parts = parents.flatMap((parent) =>
    childrenOf(typeAt(parent) ?? type)
      .filter(([, child]) => mayRead(child.section))
      .map(([key]) => ({ title: titleOf(key), href: link([...parent, key]) })),
  );
  if (parts.length === 0) return null;
  return (
    <nav class="tiles" aria-label="Collections">
      {parts
        .sort((a, b) => a.title.localeCompare(b.title))
        .map(({ title, href }) => (
          <a class="card" href={href}>
            {title}
          </a>
        ))}
    </nav>
  );
}

/** The browser cannot point at a faulty field that is folded away, and would refuse to save without a word. */
function unfold(field: EventTarget | null): void {
  for (let at = field; at instanceof HTMLElement; at = at.parentElement)
    if (at instanceof HTMLDetailsElement) at.open = true;
}

function Editor({ path, type, initial, title, children }: Props & { initial: Versioned; title: string }) {
  const session = useSession();
  const [stored, setStored] = useState(initial);
  const [values, setValues] = useState(initial.values);
  const [latest, setLatest] = useState<Versioned>();
  const [token, setToken] = useState<string>();
  const task = useTask();
  const collection = path.slice(0, -1);
  const name = path.at(-1) ?? "";
  const isNew = name === "new";
  const mayWrite = session.mayWrite(type.section) && !type.builtIn?.includes(name);
  const edits = editsOf(type.schema, stored.values, values);
  const isDirty = Object.keys(edits).length > 0 && token === undefined;
  useUnsaved(isDirty);
  const isPreviewed =
    hasPreview(path) && Object.keys(edits).some((key) => key !== "name") && (!isNew || "content" in edits);

  const adopt = (version: Versioned, kept: JsonObject = {}) => {
    setStored(version);
    setValues(withEdits(type.schema, version.values, kept));
    setLatest(undefined);
  };
  const create = async () => {
    const done = await send<Done & { token?: string }>("POST", url(collection), { body: edits });
    session.report(done);
    if (done.token === undefined) go(collection);
    else setToken(done.token);
  };
  const update = async () => {
    try {
      session.report(await send("PUT", url(path), { body: edits, headers: { "If-Match": stored.etag } }));
    } catch (error) {
      if (!(error instanceof Failure && error.status === 412)) throw error;
      return setLatest(await getVersioned(path));
    }
    if (edits.name !== undefined && !type.follows) go([...collection, textOf(edits.name)]);
    else {
      const saved = await getVersioned(path);
      setStored(saved);
      setLatest(undefined);
      // What was typed during the save stays.
      setValues((current) => withEdits(type.schema, saved.values, editsOf(type.schema, values, current)));
    }
  };

  const shown = Object.entries(type.schema.properties).filter(
    ([key, attribute]) => !(isNew && attribute.readOnly) && !(key === "name" && type.fixedName),
  );
  const form = (
    <form
      class="card"
      onInvalidCapture={({ target }) => unfold(target)}
      onSubmit={(event) => {
        event.preventDefault();
        if (isNew || isDirty) task.run(isNew ? create : update);
      }}
    >
      <fieldset disabled={!mayWrite}>
        <Fields
          attribute={{ ...type.schema, properties: Object.fromEntries(shown) }}
          keys={[]}
          value={values}
          onChange={setValues}
          faults={task.failure?.errors ?? []}
        />
      </fieldset>
      <footer class="save">
        {isPreviewed && <FilePreview path={path} values={values} edits={edits} />}
        {mayWrite ? (
          <>
            <button class="primary" disabled={task.isBusy || !(isNew || isDirty)}>
              {isNew ? "Create" : "Save"}
            </button>
            {isNew ? (
              <a class="button" href={link(collection)}>
                Cancel
              </a>
            ) : (
              <button type="button" disabled={!isDirty} onClick={() => task.run(() => adopt(stored))}>
                Revert
              </button>
            )}
            <Problem failure={task.failure} />
            {!task.failure && path[0] === "configurations" && (
              <span class="muted">
                Calls follow a change once it is <a href={link(["review"])}>activated</a>.
              </span>
            )}
          </>
        ) : (
          <span class="muted">
            {type.builtIn?.includes(name)
              ? "This is built in, and cannot be changed."
              : "You may read this, but not change it."}
          </span>
        )}
      </footer>
    </form>
  );
  return (
    <Page
      title={title}
      trail={trailTo(path)}
      actions={!isNew && <Tools path={path} type={type} stored={stored} mayWrite={mayWrite} />}
    >
      {!isNew && children}
      {!isNew && <Parts path={path} type={type} />}
      {latest && (
        <Conflict
          schema={type.schema}
          base={stored.values}
          theirs={editsOf(type.schema, stored.values, latest.values)}
          mine={edits}
          resolve={(keepsMine) => adopt(latest, keepsMine ? edits : {})}
        />
      )}
      {token === undefined ? (
        form
      ) : (
        <Card title="Copy this token now: it is not shown again">
          <pre class="message">{token}</pre>
        </Card>
      )}
    </Page>
  );
}

export function ElementPage({ path, type, children }: Props) {
  const element = useLoad(() => getVersioned(path), []);
  const title = path.at(-1) === "new" ? `New ${nounOf(type)}` : (path.at(-1) ?? "");
  if (element.value)
    return (
      <Editor path={path} type={type} initial={element.value} title={title}>
        {children}
      </Editor>
    );
  return (
    <Page title={title} trail={trailTo(path)}>
      <Loaded from={element}>{() => null}</Loaded>
    </Page>
  );
}
