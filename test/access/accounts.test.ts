import { describe, expect, it } from "@jest/globals";
import { builtInGroups } from "../../schemas/user-group.js";
import { guardAccounts, OWNER, rightsOf } from "../../src/access/rights.js";
import { newToken, tokenWithDigest } from "../../src/access/tokens.js";
import { visibleTo } from "../../src/access/visibility.js";
import { Draft, emptyState } from "../../src/tree/draft.js";

const ADMINISTRATOR = { user_group: "Admin", account_enabled: true, pass: "a hash" };
const CLERK = { authorization_sections: { users: "Read/Write" } };

function edited(state, edit) {
  const draft = new Draft(state);
  edit(draft);
  return draft.state;
}

const accounts = edited(emptyState, (draft) => {
  for (const [name, group] of Object.entries({ ...builtInGroups, clerk: CLERK }))
    draft.patch(["user_groups", name], group);
  draft.patch(["users", "root"], ADMINISTRATOR);
  draft.patch(["users", "watcher"], { ...ADMINISTRATOR, user_group: "Monitor" });
  draft.patch(["tokens", "deploys"], { user_group: "Admin" });
});
const clerk = { name: "clerk", address: "", levelOf: rightsOf(accounts.root, "clerk") };

function statusOf(edit, actor = OWNER, before = accounts) {
  try {
    guardAccounts(before.root, edited(before, edit).root, actor);
    return 200;
  } catch (error) {
    return error.status;
  }
}

describe("the last administrator", () => {
  const spare = (more) => edited(accounts, (draft) => draft.patch(["users", "spare"], { ...ADMINISTRATOR, ...more }));

  it.each([
    ["deleted", (draft) => draft.remove(["users", "root"])],
    ["disabled", (draft) => draft.patch(["users", "root"], { account_enabled: false })],
    ["demoted", (draft) => draft.patch(["users", "root"], { user_group: "Monitor" })],
    ["left without a password", (draft) => draft.patch(["users", "root"], { pass: "" })],
  ])("cannot be %s, unless another one can log in", (_how, edit) => {
    const others = [accounts, spare({ account_enabled: false }), spare({ pass: "" }), spare({})];
    expect(others.map((before) => statusOf(edit, OWNER, before))).toEqual([409, 409, 409, 200]);
  });

  it("is not asked for where there was none", () => {
    const without = edited(accounts, (draft) => draft.remove(["users", "root"]));
    expect(statusOf((draft) => draft.remove(["users", "watcher"]), OWNER, without)).toBe(200);
  });
});

describe("someone who manages users", () => {
  it.each([
    ["demote a user", (draft) => draft.patch(["users", "watcher"], { user_group: "clerk" })],
    ["delete a user", (draft) => draft.remove(["users", "watcher"])],
    ["delete a token", (draft) => draft.remove(["tokens", "deploys"])],
    ["weaken a group", (draft) => draft.patch(["user_groups", "Monitor"], CLERK)],
  ])("may not %s that had more rights than their own", (_what, edit) => {
    expect([statusOf(edit, clerk), statusOf(edit)]).toEqual([403, 200]);
  });

  it("may add a group within their own rights", () => {
    expect(statusOf((draft) => draft.patch(["user_groups", "second"], CLERK), clerk)).toBe(200);
  });

  it("may put a colon in any name but a user's, which Basic authentication would cut there", () => {
    const add = (collection) => statusOf((draft) => draft.patch([collection, "a:b"], { user_group: "Admin" }));
    expect([add("users"), add("tokens")]).toEqual([422, 200]);
  });
});

it("takes a token until the moment that it expires, and never one whose expiry cannot be read", () => {
  const { digest } = newToken();
  const findAt = (expires, now) => {
    const values = { name: "ci", user_group: "Monitor", token: digest, expires };
    const { root } = edited(accounts, (draft) => draft.patch(["tokens", "ci"], values));
    return tokenWithDigest(root, digest, now)?.name;
  };
  const expiry = "1970-01-01T00:00:01Z";
  expect([findAt(expiry, 999), findAt(expiry, 1000), findAt("soon", 0)]).toEqual(["token:ci", undefined, undefined]);
});

it("shows a reader the faults of their own sections, and of other errors only that they are there", () => {
  const reader = { name: "r", address: "", levelOf: (section) => (section === "routes" ? "Read" : "None") };
  const [general, route, nap, collection] = [
    "",
    "/configurations/c/routes/out/called",
    "/configurations/c/naps/pbx",
    "/configurations/c/routes",
  ].map((path) => ({ path, message: `about ${path}` }));
  const faults = [general, route, nap, collection];
  const hidden = { path: "", message: "there is a fault in a section that you may not read" };
  expect(visibleTo(reader, { errors: faults, warnings: faults })).toEqual({
    errors: [general, route, hidden, collection],
    warnings: [general, route, collection],
  });
});
