import { describe, expect, it } from "@jest/globals";
import { auditEntries } from "../../src/access/audit.js";
import { OWNER } from "../../src/access/rights.js";
import { Deployer } from "../../src/deploy/deployer.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { Validator } from "../../src/deploy/validator.js";
import { addRevision, deploymentOf, revisionsOf, takeBack } from "../../src/deploy/revisions.js";
import { elementAt } from "../../src/tree/element.js";
import { FakeClock } from "../support/clock.js";
import { MemoryStore } from "../support/memory-store.js";
import { THREE_NAPS } from "../support/tree.js";

const CONFIGURATION = ["configurations", "c"];
const ROUTE = [...CONFIGURATION, "routes", "out"];
const setCalled = (called) => (draft) => draft.patch(ROUTE, { called });
const setListeners = (listeners) => (draft) => editorOf(draft, DEFAULT_SITE).update(["systems", "s"], { listeners });

/** Notes what it is given to run. */
class Host {
  whilePreparing = async () => undefined;

  async swap(plan, record) {
    await this.whilePreparing();
    const recorded = await record();
    this.plan = plan;
    return recorded;
  }

  async resume(plan) {
    this.plan = plan;
  }

  async setLock(lock) {
    this.lock = lock;
  }
}

/** Revision 1 is active, and its route matches "1". */
async function start() {
  const [store, host, clock] = [new MemoryStore(), new Host(), new FakeClock()];
  const logged = [];
  const log = (level) => logged.push(level);
  const deployer = new Deployer({ system: "s", store, host, clock, log, validator: new Validator([]) });
  await store.update((draft) => {
    const editor = editorOf(draft, DEFAULT_SITE, { isMaker: true });
    const routes = { out: { called: "1", remapped_nap: "carrier" } };
    editor.create(["configurations"], { name: "c", ...THREE_NAPS, routes });
    editor.create(["systems"], { name: "s" });
  });
  const activate = (more = {}) => deployer.activate({ configuration: "c", actor: OWNER, ...more });
  await activate();
  /** The route's number as stored and as run, and the latest revision. */
  const seen = () => ({
    stored: elementAt(store.state.root, ROUTE)?.values.called,
    running: host.plan.routing.routes[0].called,
    revision: deployer.deployment.revision,
  });
  /** An unlock waits for whatever the timers began. */
  const advance = async (milliseconds) => {
    clock.advance(milliseconds);
    await deployer.unlock(OWNER).catch(() => undefined);
  };
  return { store, host, clock, logged, deployer, activate, seen, advance };
}

describe("an edit that comes while a configuration is being prepared", () => {
  it("is not overwritten by an apply", async () => {
    const { store, host, activate, seen } = await start();
    host.whilePreparing = () => store.update(setCalled("3"));
    await expect(activate({ edit: setCalled("2") })).rejects.toMatchObject({ status: 412 });
    expect(seen()).toEqual({ stored: "3", running: "1", revision: 1 });
  });

  it("stays stored, and is no part of the revision that an activation records", async () => {
    const { store, host, deployer, activate, seen } = await start();
    host.whilePreparing = () => store.update(setCalled("3"));
    await activate();
    await deployer.rollback(OWNER, 2);
    expect(seen()).toEqual({ stored: "3", running: "1", revision: 3 });
  });

  it("stops the activation if it deletes the configuration", async () => {
    const { store, host, activate, seen } = await start();
    host.whilePreparing = () => store.update((draft) => draft.remove(CONFIGURATION));
    await expect(activate()).rejects.toMatchObject({ status: 404 });
    expect(seen()).toEqual({ stored: undefined, running: "1", revision: 1 });
  });
});

describe("a system's own listeners", () => {
  const [own, unknown] = [{ transport_server: "voip0_ts_5060" }, { transport_server: "renamed" }];

  it.each([
    [{ port: 5070 }, { address: "127.0.0.1", port: 5070, advertised_address: "" }],
    [
      { address: "0.0.0.0", advertised_address: "127.0.0.2" },
      { address: "0.0.0.0", port: 5060, advertised_address: "127.0.0.2" },
    ],
  ])("replace only what they give, also after a rollback: %j", async (override, server) => {
    const { host, deployer, activate } = await start();
    const { warnings } = await activate({ also: setListeners([unknown, { ...own, ...override }]) });
    expect(warnings).toEqual([{ path: "/systems/s/listeners", message: expect.stringContaining('"renamed"') }]);
    expect(host.plan.listeners[0].server).toMatchObject(server);
    await activate({ also: setListeners([]) });
    await deployer.rollback(OWNER);
    expect(host.plan.listeners[0].server).toMatchObject(server);
  });

  it.each([
    [unknown, 'listeners names "renamed"'],
    [{ ...own, address: "0.0.0.0" }, "Peers cannot reach 0.0.0.0"],
  ])("stop an activation when they are only %j", async (override, message) => {
    const { store, activate } = await start();
    await expect(activate({ also: setListeners([override]) })).rejects.toThrow(message);
    expect(elementAt(store.state.root, ["systems", "s"]).values.listeners).toEqual([]);
  });
});

describe("an unconfirmed activation", () => {
  async function startUnconfirmed() {
    const parts = await start();
    await parts.activate({ edit: setCalled("2"), confirmWithin: 10_000 });
    return parts;
  }

  it("is taken off calls on time even if that cannot be recorded, and is recorded later", async () => {
    const { store, logged, seen, advance } = await startUnconfirmed();
    store.isFull = true;
    await advance(9999);
    expect(seen().running).toBe("2");
    await advance(1);
    expect([seen(), logged.at(-1)]).toEqual([{ stored: "2", running: "1", revision: 2 }, "error"]);
    store.isFull = false;
    await advance(5000);
    expect(seen()).toEqual({ stored: "2", running: "1", revision: 3 });
  });

  it.each([
    ["confirmed", (deployer) => deployer.confirm(OWNER)],
    ["stopped", (deployer) => deployer.stop()],
  ])("leaves no timer once %s", async (_how, end) => {
    const { clock, deployer } = await startUnconfirmed();
    await end(deployer);
    expect(clock.timers.size).toBe(0);
  });

  it("still waits to be confirmed when a later activation is taken back", async () => {
    const { store, clock, deployer, activate } = await startUnconfirmed();
    const before = deployer.deployment;
    await activate({ edit: setCalled("3") });
    await store.update((draft) => takeBack(draft, "s", before, { user: "root", now: clock.now() }, store.blobs));
    expect(deploymentOf(store.state.root, "s")).toMatchObject({
      revision: 4,
      confirm_by: before.confirm_by,
      revert_to: 1,
    });
    await deployer.catchUp();
    expect(deployer.active.plan.routing.routes[0].called).toBe("2");
  });

  it("is timed anew, and not reverted early, by a start before its time is over", async () => {
    const { deployer, seen, advance } = await startUnconfirmed();
    await deployer.start();
    expect(seen().running).toBe("2");
    await advance(10_000);
    expect(seen().running).toBe("1");
  });

  it("comes back with its timer, and its lock, when the store is replaced", async () => {
    const other = await startUnconfirmed();
    await other.deployer.lock(OWNER, undefined);
    const { host, deployer, seen, advance } = await start();
    await deployer.replaceStore({ position: other.store.position, blobs: other.store.blobs });
    expect([seen().running, deployer.active.plan.routing.routes[0].called, host.lock]).toEqual(["2", "2", {}]);
    await advance(10_000);
    expect(seen()).toEqual({ stored: "2", running: "1", revision: 3 });
  });
});

it("refuses to roll back from the first revision, to confirm it, or to take a store without this system", async () => {
  const { store, deployer } = await start();
  const empty = new MemoryStore();
  await expect(deployer.rollback(OWNER)).rejects.toThrow("no earlier revision");
  await expect(deployer.confirm(OWNER)).rejects.toThrow("No activation is waiting");
  await expect(deployer.replaceStore(empty)).rejects.toThrow('no revision of "s"');
  expect(revisionsOf(store.state.root, "s")).toHaveLength(1);
});

it("activates nothing while a shared store is out of reach", async () => {
  const { store, activate } = await start();
  store.sharing = { problem: "no answer" };
  await expect(activate()).rejects.toMatchObject({ status: 503 });
});

it("tells the runtime when a lock ends calls, and audits each step", async () => {
  const { store, host, clock, deployer, activate } = await start();
  await deployer.lock(OWNER, 5000);
  expect(host.lock).toEqual({ endsCallsAt: clock.now() + 5000 });
  await deployer.unlock(OWNER);
  expect(host.lock).toBeUndefined();
  await activate({ edit: setCalled("2") });
  const actions = auditEntries(store.state.root, OWNER).map(({ action }) => action);
  expect(actions).toEqual(["apply", "unlock", "lock", "activate"]);
});

it("runs what another node records in a shared store, once, and nothing after it has stopped", async () => {
  const { store, host, deployer, seen } = await start();
  store.sharing = { refresh: async () => undefined };
  const first = host.plan;
  await deployer.start();
  expect(host.plan).toBe(first);
  const recordElsewhere = async (called) => {
    await store.update((draft) => {
      setCalled(called)(draft);
      const about = { configuration: "c", user: "root", time: called, listeners: [], reason: "activate", confirmBy: 0 };
      addRevision(draft, "s", { ...about, content: draft.get(CONFIGURATION) }, store.blobs);
    });
    store.sharing.onChange();
    await deployer.unlock(OWNER);
    return seen().running;
  };
  expect(await recordElsewhere("2")).toBe("2");
  await deployer.stop();
  expect(await recordElsewhere("3")).toBe("2");
});
