/** What every store must do. `open(place)` opens the store kept at a place that `newPlace()` gave. */
import { expect, it } from "@jest/globals";
import { childOf, elementAt } from "../../src/tree/element.js";

export const notesOf = (store, name = "c") => childOf(store.state.root, "configurations").get(name)?.values.notes;
export const setNotes = (store, notes, name = "c") =>
  store.update((draft) => draft.patch(["configurations", name], { name, notes }));
const FILE = ["configurations", "c", "routing_scripts", "a.rb"];

export function storeContract(newPlace, open) {
  it("has after reopening exactly what it had, stamps and file contents included", async () => {
    const place = await newPlace();
    const store = await open(place);
    await setNotes(store, "né\n\u0000\ud83d");
    await store.update((draft) => {
      draft.patch(FILE, { content: draft.attach(Buffer.from([0, 255])) });
      draft.copy(["configurations", "__proto__"], ["configurations", "c"]);
    });
    await store.update((draft) => draft.remove(["configurations", "c"]));
    await store.close();
    const reopened = await open(place);
    const copy = (each) => childOf(each.state.root, "configurations").get("__proto__");
    expect([reopened.state.stamp, copy(reopened).stamp, copy(reopened).values]).toEqual([
      store.state.stamp,
      copy(store).stamp,
      copy(store).values,
    ]);
    expect([
      notesOf(reopened),
      reopened.blobs(childOf(copy(reopened), "routing_scripts").get("a.rb").values.content),
    ]).toEqual([undefined, Buffer.from([0, 255])]);
  });

  it("runs concurrent updates one after another, and a failed one leaves no trace", async () => {
    const store = await open(await newPlace());
    await setNotes(store, "");
    const append = (digit) =>
      store.update((draft) => {
        draft.patch(["configurations", "c"], { notes: draft.get(["configurations", "c"]).values.notes + digit });
        if (digit === 3) throw new Error("no");
        return digit;
      });
    const results = await Promise.allSettled([1, 2, 3, 4].map(append));
    expect([results.map((result) => result.value), notesOf(store)]).toEqual([[1, 2, undefined, 4], "124"]);
  });

  it("shows no change before it is durable, and never alters an earlier state", async () => {
    const store = await open(await newPlace());
    await setNotes(store, "old");
    const { state } = store;
    const writing = setNotes(store, "new");
    expect(notesOf(store)).toBe("old");
    await writing;
    expect([notesOf({ state }), notesOf(store)]).toEqual(["old", "new"]);
  });

  it("keeps everything, and what it shares, through compaction", async () => {
    const place = await newPlace();
    const store = await open(place);
    await setNotes(store, "first");
    await store.update((draft) => draft.patch(FILE, { content: draft.attach(Buffer.from("kept")) }));
    await store.update((draft) => draft.copy(["configurations", "twin"], ["configurations", "c"]));
    for (let turn = 0; turn < 6; turn++) await setNotes(store, String(turn).repeat(2 ** 20), "big");
    await store.close();
    const reopened = await open(place);
    const all = childOf(reopened.state.root, "configurations");
    expect([all.get("c") === all.get("twin"), notesOf(reopened, "big")[0], reopened.state.stamp]).toEqual([
      true,
      "5",
      store.state.stamp,
    ]);
    expect(String(reopened.blobs(childOf(all.get("c"), "routing_scripts").get("a.rb").values.content))).toBe("kept");
  });

  it("is replaced whole between two updates, and goes on from there, also after reopening", async () => {
    const [place, other] = [await newPlace(), await open(await newPlace())];
    await setNotes(other, "theirs");
    await other.update((draft) => draft.patch(FILE, { content: draft.attach(Buffer.from("brought")) }));
    const store = await open(place);
    for (const notes of ["1", "2", "3"]) await setNotes(store, notes, "abandoned");
    await Promise.all([
      setNotes(store, "before"),
      store.replace({ position: { state: other.state, sequence: 2 }, blobs: other.blobs }),
      setNotes(store, "after", "later"),
    ]);
    const seen = (each) => [
      ...["abandoned", "c", "later"].map((name) => notesOf(each, name)),
      String(each.blobs(elementAt(each.state.root, FILE).values.content)),
    ];
    expect(seen(store)).toEqual([undefined, "theirs", "after", "brought"]);
    await store.close();
    expect(seen(await open(place))).toEqual([undefined, "theirs", "after", "brought"]);
  });

  it("refuses writes once closed", async () => {
    const store = await open(await newPlace());
    await store.close();
    await expect(setNotes(store, "late")).rejects.toMatchObject({ status: 503 });
  });
}
