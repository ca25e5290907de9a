import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { configurationType, rootType } from "../../schemas/tree.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { FORMATS } from "../../src/deploy/formats.js";
import { readSnapshot, snapshotRecords } from "../../src/store/snapshot.js";
import { diff } from "../../src/tree/diff.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { graft } from "../../src/tree/graft.js";
import { checkShape } from "../../src/tree/shape.js";
import { defaultsOf } from "../../src/tree/values.js";
import { wavOf } from "../media/support/audio.js";
import { SEED } from "../support/resources.js";
import { exportOf } from "../support/tree.js";

const anyName = fc.constantFrom("a", "b", "10", "__proto__", "status", "é ü.csv");
const WAV = wavOf([400], { milliseconds: 1 }).toString("base64");
const SAMPLES = {
  line: ["x", 'a "b"'],
  name: ["a"],
  address: ["::1"],
  host: ["h.test"],
  cidr: ["10.0.0.0/8"],
  "number-match": ["/^1/", "007"],
  "number-remap": ["/^1/2/"],
};

/** Any valid value of an attribute, made from its schema. Undefined where only the default is known to be valid. */
function anyValue(attribute) {
  if (attribute.readOnly || attribute["x-secret"] || attribute["x-blob"] === "base64" || attribute.contentMediaType)
    return undefined;
  if (attribute.enum) return fc.constantFrom(...attribute.enum);
  if (attribute.type === "boolean") return fc.boolean();
  if (attribute.type === "integer") return fc.constantFrom(attribute.minimum, attribute.maximum);
  if (attribute.properties) return anyObject(attribute);
  if (attribute.items)
    return attribute.items.properties
      ? undefined
      : anyValue(attribute.items) && fc.array(anyValue(attribute.items), { maxLength: 2 });
  if (attribute.type !== "string") return undefined;
  if (attribute.format && !SAMPLES[attribute.format]) return undefined;
  const text = attribute.format ? fc.constantFrom(...SAMPLES[attribute.format]) : fc.string({ unit: "grapheme" });
  return text.map((value) => (value.length > (attribute.maxLength ?? Infinity) ? attribute.default : value));
}

function anyObject(schema, more = {}) {
  const values = Object.entries(schema.properties).map(([key, attribute]) => [
    key,
    key !== "name" && anyValue(attribute),
  ]);
  return fc.record({ ...Object.fromEntries(values.filter(([, value]) => value)), ...more }, { requiredKeys: [] });
}

function anyElement(type) {
  const children = Object.entries(type.children).filter(([, child]) => !child.follows);
  const members = (child) =>
    fc.dictionary(child.fixedName ? fc.constant(child.fixedName) : anyName, anyElement(child), { maxKeys: 2 });
  const element = anyObject(type.schema, Object.fromEntries(children.map(([key, child]) => [key, members(child)])));
  return type.schema.properties.content?.contentMediaType
    ? element.map((body) => ({ ...body, content: WAV }))
    : element;
}

function create(draft, name, body) {
  const editor = editorOf(draft, DEFAULT_SITE);
  const path = editor.create(["configurations"], JSON.parse(JSON.stringify({ ...body, name })));
  editor.finish("Creation");
  return draft.get(path);
}

const check = (property) =>
  fc.assert(fc.property(anyElement(configurationType), anyElement(configurationType), property), {
    seed: SEED,
    numRuns: 60,
  });
const blobsIn = (draft) => (hash) => draft.blobs.get(hash) ?? Buffer.alloc(0);

it("makes an exact copy from an export, by POST or by a replacing PUT over anything", () => {
  check((body, other) => {
    const draft = new Draft(emptyState);
    const original = create(draft, "original", body);
    const exported = exportOf({ element: original, blobs: blobsIn(draft) });
    create(draft, "replaced", other);
    const editor = editorOf(draft, DEFAULT_SITE, { replace: true });
    editor.update(["configurations", "replaced"], { ...exported, name: "replaced" });
    editor.finish("Replacement", { leavesReferences: true });
    for (const copy of [create(draft, "posted", exported), draft.get(["configurations", "replaced"])])
      expect([...diff(original, copy, configurationType)]).toEqual([]);
  });
});

it("comes to the same tree by grafting, by replaying the journal, and through a snapshot", () => {
  check((body, other) => {
    const first = new Draft(emptyState);
    const wanted = create(first, "a", body);
    create(first, "b", other);
    const second = new Draft(first.state);
    graft(second, ["configurations", "b"], wanted, blobsIn(first));
    expect([...diff(wanted, second.get(["configurations", "b"]), configurationType)]).toEqual([]);
    const journal = (draft) => JSON.parse(JSON.stringify(draft.changes));
    const replayed = new Draft(
      readSnapshot(snapshotRecords({ state: new Draft(emptyState).replay(journal(first)).state, sequence: 1 })).state,
    ).replay(journal(second));
    expect([replayed.state.stamp, [...diff(second.root, replayed.root, rootType)]]).toEqual([second.state.stamp, []]);
  });
});

it("describes every attribute, and gives it a default that is valid", () => {
  const faults = [];
  const describe = (schema, path) => {
    for (const [key, attribute] of Object.entries(schema.properties ?? {})) {
      if (!/\S.*\.$/.test(attribute.description ?? "")) faults.push(`${path}.${key} has no description`);
      describe(attribute.items ?? attribute, `${path}.${key}`);
    }
  };
  const visit = (type) => {
    describe(type.schema, type.title);
    checkShape(type.schema, defaultsOf(type.schema), FORMATS, (_keys, message) =>
      faults.push(`${type.title}: ${message}`),
    );
    Object.values(type.children).forEach(visit);
  };
  visit(rootType);
  expect(faults).toEqual([]);
});
