import { describe, expect, it } from "@jest/globals";
import { OWNER } from "../../src/access/rights.js";
import { Deployer } from "../../src/deploy/deployer.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { Validator } from "../../src/deploy/validator.js";
import { FakeClock } from "../support/clock.js";
import { MemoryStore } from "../support/memory-store.js";
import { THREE_NAPS } from "../support/tree.js";

const WORSE = { outcome: "worse", reason: "its calls failed" };
const TERMS = { percent: 10, duration: "1 minute", if_too_few_calls: "promote" };
const calledOf = (plan) => plan?.routing.routes[0].called;

/** Notes what it is given to run, and gives the verdicts that a test sets. */
class Host {
  atEnd = { outcome: "no_worse", reason: "all was well" };

  async swap(plan, record) {
    const recorded = await record();
    await this.resume(plan);
    return recorded;
  }

  async startCanary(canary, record) {
    const recorded = await record();
    this.canary = canary;
    return recorded;
  }

  async resume(plan, canary) {
    this.plan = plan;
    this.canary = canary;
  }

  async reviewCanary(isOver) {
    if (isOver) this.verdict ??= this.atEnd;
    return this.canary && { version: 1, series: [], verdict: this.verdict };
  }

  async setLock() {}
}

async function nodeOf(store, clock, system) {
  const host = new Host();
  const deployer = new Deployer({ system, store, host, clock, log: () => undefined, validator: new Validator([]) });
  await deployer.start();
  const activate = (called, more = {}) => {
    const edit = (draft) => draft.patch(["configurations", "c", "routes", "out"], { called });
    return deployer.activate({ configuration: "c", actor: OWNER, edit, ...more });
  };
  const advance = async (milliseconds) => {
    clock.advance(milliseconds);
    await deployer.catchUp();
  };
  return { host, deployer, activate, advance, runs: () => [calledOf(host.plan), calledOf(host.canary?.plan)] };
}

/** On each system, revision 1 routes "1". */
async function start(systems = ["s"]) {
  const [store, clock] = [new MemoryStore(), new FakeClock()];
  await store.update((draft) => {
    const editor = editorOf(draft, DEFAULT_SITE, { isMaker: true });
    editor.create(["configurations"], { name: "c", ...THREE_NAPS, routes: { out: { remapped_nap: "carrier" } } });
    for (const name of systems) editor.create(["systems"], { name });
  });
  const nodes = [];
  for (const system of systems) nodes.push(await nodeOf(store, clock, system));
  for (const node of nodes) await node.activate("1");
  return { store, clock, nodes, ...nodes[0] };
}

describe("a canary", () => {
  it("runs beside the plan in force across a restart, and is promoted when its time is over", async () => {
    const first = await start();
    await first.activate("2", { canary: TERMS });
    await first.advance(30_000);
    await first.deployer.stop();
    const { deployer, host, runs, advance, activate } = await nodeOf(first.store, first.clock, "s");
    expect(host.canary).toMatchObject({ percent: 10, figures: { version: 1 } });
    await advance(29_000);
    expect(runs()).toEqual(["1", "2"]);
    await advance(1000);
    expect(runs()).toEqual(["2", undefined]);
    expect(await deployer.canaryStatus()).toMatchObject({ state: "promoted", reason: "all was well", revision: 2 });
    await activate("3");
    expect(await deployer.canaryStatus()).toBeUndefined();
  });

  it("is reverted as soon as it is worse, and rollback skips it", async () => {
    const { deployer, host, runs, advance, activate } = await start();
    await activate("2", { canary: TERMS });
    host.verdict = WORSE;
    await advance(500);
    expect(runs()).toEqual(["1", undefined]);
    expect(await deployer.canaryStatus()).toMatchObject({ state: "reverted", reason: WORSE.reason });
    expect(host.plan.revision).toBe(3);
    expect(deployer.reverted).toMatchObject({ revision: 2, reason: WORSE.reason });
    expect(await deployer.rollback(OWNER)).toMatchObject({ restored: 1 });
  });

  it.each([
    ["promote", "promoted"],
    ["revert", "reverted"],
  ])("with too few calls does as the operator chose: %s", async (choice, state) => {
    const { deployer, host, advance, activate } = await start();
    host.atEnd = { outcome: "too_few_calls", reason: "few" };
    await activate("2", { canary: { ...TERMS, if_too_few_calls: choice } });
    await advance(60_000);
    expect(await deployer.canaryStatus()).toMatchObject({ state, too_few_calls: true });
  });

  it.each([
    ["confirm", "promoted", "2"],
    ["rollback", "reverted", "1"],
  ])("ends at once on %s", async (command, state, called) => {
    const { deployer, runs, activate } = await start();
    await activate("2", { canary: TERMS });
    await deployer[command](OWNER);
    expect(runs()).toEqual([called, undefined]);
    expect(await deployer.canaryStatus()).toMatchObject({ state });
    expect(deployer.deployment.revert_to).toBe(0);
  });

  it("goes with no other activation that is undecided", async () => {
    const { deployer, activate } = await start();
    await activate("2", { confirmWithin: 60_000 });
    await expect(activate("3", { canary: TERMS })).rejects.toMatchObject({ status: 409 });
    await deployer.confirm(OWNER);
    await activate("3", { canary: TERMS });
    await expect(activate("4")).rejects.toThrow("The canary of revision 3 is running");
  });

  it("refuses a change that its calls could not have, and warns of one that waits", async () => {
    const { activate } = await start();
    const editing = (body) => ({
      canary: TERMS,
      edit: (draft) => editorOf(draft, DEFAULT_SITE).update(["configurations", "c"], body),
    });
    const verifying = editing({ gateways: { gateway: { stir_shaken: { country_code: "44" } } } });
    await expect(activate("", verifying)).rejects.toThrow("cannot try a change of STIR/SHAKEN");
    const { warnings } = await activate("", editing({ gateways: { gateway: { maximum_calls: 5 } } }));
    expect(warnings.at(-1).message).toContain("maximum_calls is not tried");
  });

  it("takes the rest of its rollout with it, promoted or not, and lets no more begin", async () => {
    const { nodes } = await start(["a", "b", "c", "d"]);
    const canary = { ...TERMS, rollout: "r" };
    for (const node of nodes.slice(0, 3)) await node.activate("2", { canary });
    await nodes[0].deployer.confirm(OWNER);
    nodes[1].host.verdict = WORSE;
    await nodes[1].advance(500);
    for (const node of nodes) await node.advance(0);
    expect(nodes.map((node) => node.runs())).toEqual(Array(4).fill(["1", undefined]));
    expect(await nodes[0].deployer.canaryStatus()).toMatchObject({
      state: "reverted",
      reason: "on b, its calls failed",
    });
    await expect(nodes[3].activate("2", { canary })).rejects.toThrow("was reverted");
  });
});
