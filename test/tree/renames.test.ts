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
