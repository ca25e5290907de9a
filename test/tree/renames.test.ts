import { expect, it } from "@jest/globals";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { napAt } from "../support/tree.js";

it.each([
  ["naps", { nap: "renamed", remapped_nap: "other", remapped_source_leg_profile: "acme" }],
  ["profiles", { nap: "acme", remapped_nap: "other", remapped_source_leg_profile: "renamed" }],
])("follows a rename in %s, and leaves references to a namesake of another type alone", (collection, route) => {
  const draft = new Draft(emptyState);
  const editor = editorOf(draft, DEFAULT_SITE);
  const path = editor.create(["configurations"], {
    name: "c",
    naps: { acme: napAt(6001), other: napAt(6002) },
    profiles: { acme: {} },
    routes: { out: { nap: "acme", remapped_nap: "other", remapped_source_leg_profile: "acme" } },
  });
  editor.update([...path, collection, "acme"], { name: "renamed" });
  editor.finish("The rename");
  expect(draft.get([...path, "routes", "out"]).values).toMatchObject(route);
});

it("takes a name that YAML has made a number for a name", () => {
  const draft = new Draft(emptyState);
  const editor = editorOf(draft, DEFAULT_SITE, { untyped: true });
  const routes = [...editor.create(["configurations"], { name: "c", routes: { a: {}, 44: { name: 44 } } }), "routes"];
  expect(editor.update([...routes, "a"], { name: 4420 })).toEqual([...routes, "4420"]);
  editor.finish("The rename");
  editor.update(routes, { b: { name: 33 } });
  expect(() => editor.finish("The update")).toThrow('name "33" differs from its key "b"');
});
