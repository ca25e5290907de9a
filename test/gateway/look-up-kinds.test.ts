import { describe, expect, it } from "@jest/globals";
import { LOOK_UPS } from "../../schemas/look-up-kinds.js";
import { Validator } from "../../src/deploy/validator.js";
import { outcomeOf } from "../../src/routing/ruby/outcome.js";
import { Lab, startLab, TRUNK, withGateway } from "../support/lab.js";
import { configurationOf, simulatorOf } from "../support/tree.js";

/** A filter that lets the call through on any answer, a timeout included. */
const asking = (kind) => ({
  name: "asking",
  before: (routing) => (Object.hasOwn(routing.params, kind) ? undefined : { lookUp: { kind, query: {} } }),
});
const ASKS = withGateway({ filters: ["asking"] });

it("has exactly one service for each kind of look-up", async () => {
  const { gateway } = await startLab();
  const served = gateway.services.flatMap((service) => Object.keys(service.lookUps ?? {}));
  expect(served.toSorted()).toEqual(LOOK_UPS.map(({ kind }) => kind).toSorted());
});

describe("a look-up that no service answers", () => {
  it.each(["directory", "dns_query", "toString"])("fails a live call, and raises an alarm: %s", async (kind) => {
    const lab = new Lab();
    lab.filters = [asking(kind)];
    lab.allowsErrors = true;
    await lab.start(ASKS);
    await lab.pbx.dial().next(503);
    expect(lab.carrier.drain()).toEqual([]);
    const { message } = lab.status().conditions.find(({ type }) => type === "script_failing");
    expect(message).toContain(`no service answers the look-up "${kind}"`);
  });

  it("fails a simulation, which names the kind that was meant", async () => {
    const simulate = simulatorOf({ ...TRUNK, ...ASKS }, [asking("authorisation")]);
    const { reason, warnings } = await simulate("5550100");
    expect(reason).toBe("temporary_failure");
    expect(warnings[0].message).toContain('the look-up "authorisation" (did you mean "authorization"?)');
  });

  it("fails a route test", async () => {
    const route_tests = { out: { call_params: { nap: "pbx", called: "1" }, expect: { nap: "carrier" } } };
    const { element, blobs } = configurationOf(TRUNK, ASKS, { route_tests });
    const { tests } = await new Validator([asking("directory")]).prove(element, blobs);
    expect(tests).toEqual([
      { name: "out", passed: false, message: 'Routing failed: no service answers the look-up "directory"' },
    ]);
  });

  it("fails the script that asks for it", () => {
    const { fault } = outcomeOf({ look_up: { kind: "directory", query: {} } }, { params: {} }, new Map());
    expect(fault).toBe('The routing script failed: no service answers the look-up "directory"');
  });
});
