import { expect, it } from "@jest/globals";
import { DEFAULT_SITE, editorOf, install } from "../../src/deploy/install.js";
import { activeConfiguration, addRevision } from "../../src/deploy/revisions.js";
import { elementAt } from "../../src/tree/element.js";
import { MemoryStore } from "../support/memory-store.js";

const CONFIG = ["configurations", "config_1"];

it("makes up a password once, and starts later nodes with what the first has confirmed", async () => {
  const store = new MemoryStore();
  const join = (system, sipHost) => install(store, system, { ...DEFAULT_SITE, sipHost }, undefined, 0);
  expect(await join("a", "127.0.0.1")).toMatch(/^[\w-]{20}$/);
  await expect(join("b", "127.0.0.2")).rejects.toThrow("Give --system a");

  store.sharing = {};
  const { key } = store.state.root.values;
  await store.update((draft) => {
    editorOf(draft, DEFAULT_SITE).update(CONFIG, { name: "renamed", notes: "never activated" });
  });
  expect(await Promise.all([join("b", "127.0.0.2"), join("b", "127.0.0.2")])).toEqual([undefined, undefined]);
  await store.update((draft) => {
    const about = { configuration: "renamed", user: "root", time: "", listeners: [], reason: "activate", confirmBy: 1 };
    addRevision(draft, "a", { ...about, content: draft.get(["configurations", "renamed"]) }, store.blobs);
  });
  await join("c", "127.0.0.3");

  const { root } = store.state;
  expect(root.values.key).toBe(key);
  expect(["b", "c"].map((system) => activeConfiguration(root, system).values.notes)).toEqual(["", ""]);
  expect(["a", "b", "c"].map((system) => elementAt(root, ["systems", system]).values)).toMatchObject([
    { listeners: [] },
    { active_configuration: "renamed", listeners: [{ address: "127.0.0.2" }] },
    { active_configuration: "config_1", listeners: [{ address: "127.0.0.3" }] },
  ]);
});
