/** Every member that a release declared, however deep, is still there. */
import { expect, it } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/util/package.js";
import { breaksBetween } from "../support/declarations.js";
import { temporaryDirectory } from "../support/resources.js";

const implemented = [
  ...["Extension", "RoutingFilter", "Behaviour", "Flow", "CallParams", "RoutingRequest", "NapStatuses", "LookUp"],
  ...["GatewayRuntime", "PreparedPlan", "RuntimeStatus", "NapStatus", "Condition", "Candidate", "Attempt"],
  ...["ServerOptions", "ClientOptions", "RequestOptions", "ApplyOptions"],
];
const typesOnly = ["Call", "Leg", "IncomingLeg", "OutgoingLeg", "Routing"];

it("keeps all that 0.1.0 declared", () => {
  const released = packageFile("test/fixtures/release-0.1.0/trunkline.d.ts");
  expect(breaksBetween(released, packageFile("dist/src/index.d.ts"), { implemented, typesOnly })).toEqual([]);
});

it("finds each kind of break, and allows a renamed class and a new member", () => {
  const folder = temporaryDirectory();
  const [released, current] = [join(folder, "released.d.ts"), join(folder, "current.d.ts")];
  writeFileSync(
    released,
    `declare class Inner { size: number; name: string; id: number; kind: "a" | "b"; run(times: number): void }
     export interface Outer { parts: Map<string, Inner> }
     export interface Options { port?: number }
     export declare function start(): void;
     export {};`,
  );
  writeFileSync(
    current,
    `declare class Renamed { name?: string; id: string; kind: "a" | "c"; run(times: number, how: string): void; more: 1 }
     export interface Outer { parts: Map<string, Renamed> }
     export interface Options { port?: number; host: string }
     export {};`,
  );
  expect(breaksBetween(released, current, { implemented: ["Options"] }).toSorted()).toEqual([
    "Options.host is newly required",
    "Outer.parts<1>.id can no longer be number",
    'Outer.parts<1>.kind can no longer be "b"',
    "Outer.parts<1>.name may now be absent",
    "Outer.parts<1>.run() needs more arguments",
    "Outer.parts<1>.size is gone",
    "start is gone",
  ]);
});
