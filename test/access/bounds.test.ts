/** What anyone can cause is bounded: attempts that wait, logouts and audit entries. */
import { describe, expect, it } from "@jest/globals";
import { audit, auditEntries, MOST_AUDIT_ENTRIES } from "../../src/access/audit.js";
import { Logins } from "../../src/access/logins.js";
import { OWNER } from "../../src/access/rights.js";
import { Throttle } from "../../src/access/throttle.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { childOf } from "../../src/tree/element.js";

describe("the throttle", () => {
  it("lets 256 attempts of an address wait, and as many again once they are done", async () => {
    const throttle = new Throttle(() => 0);
    const attempt = () => throttle.attempt("127.0.0.1", async () => "in").catch((error) => error.status);
    for (let round = 0; round < 2; round++)
      expect(await Promise.all(Array.from({ length: 257 }, attempt))).toEqual([...Array(256).fill("in"), 429]);
  });

  it("bars only the address that failed, until the first of its last ten failures is a minute old", async () => {
    let now = 0;
    const throttle = new Throttle(() => now);
    for (let failure = 0; failure < 10; failure++, now += 1000)
      await throttle.attempt("127.0.0.1", async () => undefined);
    const attempt = (address) => throttle.attempt(address, async () => "in").catch((error) => error.retryAfterSeconds);
    expect([await attempt("127.0.0.1"), await attempt("127.0.0.2")]).toEqual([50, "in"]);
    now = 60_000;
    expect(await attempt("127.0.0.1")).toBe("in");
  });
});

describe("logouts", () => {
  const draftWith = (expiries) => {
    const draft = new Draft(emptyState);
    for (const [id, expires] of expiries.entries()) draft.set(["logouts", String(id)], { expires });
    return draft;
  };
  const logins = new Logins(
    () => emptyState.root,
    () => 1000,
  );

  it("are forgotten only once their logins have expired", () => {
    const draft = draftWith([999, 1001]);
    logins.end(draft, { id: "new", expires: 2000 });
    expect([...childOf(draft.root, "logouts").names()].sort()).toEqual(["1", "new"]);
  });

  it("are refused past ten thousand, rather than forgotten", () => {
    const draft = draftWith(Array(10_000).fill(2000));
    expect(() => logins.end(draft, { id: "new", expires: 2000 })).toThrow("Too many logouts");
  });

  it("leave no cookie of an unknown user valid", () => {
    expect(logins.withCookie("bm9ib2R5.id.9999.signature")).toBeUndefined();
  });
});

describe("the audit log", () => {
  function audited(state, action, edit = () => undefined) {
    const draft = new Draft(state);
    edit(draft);
    audit(draft, OWNER, { action, path: "/", message: "Done" }, 0);
    return draft.state;
  }

  it("drops its oldest entry when it is full, and never a change for a visit", () => {
    const full = new Draft(audited(audited(emptyState, "create"), "update"));
    full.patch([], { audited: MOST_AUDIT_ENTRIES - 1, visits: MOST_AUDIT_ENTRIES });
    const actionsOf = ({ root }) => auditEntries(root, OWNER).map(({ action }) => action);
    const visited = audited(audited(full.state, "delete"), "refused");
    expect(actionsOf(visited)).toEqual(["refused", "delete", "update", "create"]);
    expect(actionsOf(audited(visited, "lock"))).toEqual(["lock", "refused", "delete", "update"]);
  });

  it("lists the first twenty changes, and says so", () => {
    const { root } = audited(emptyState, "create", (draft) => {
      for (let index = 0; index < 21; index++) draft.patch(["configurations", `c${index}`], {});
    });
    const [{ changes, message }] = auditEntries(root, OWNER);
    expect([changes.length, message]).toEqual([20, "Done (only the first 20 changes are listed)"]);
  });

  it("names a long change without quoting it", () => {
    const setNotes = (notes) => (draft) => draft.patch(["configurations", "c"], { notes });
    const { root } = audited(audited(emptyState, "create", setNotes("")), "update", setNotes("x".repeat(1000)));
    expect(auditEntries(root, OWNER)[0].changes).toEqual([{ op: "change", path: "/configurations/c/notes" }]);
  });
});
