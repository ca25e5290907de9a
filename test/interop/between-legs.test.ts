import { expect, it } from "@jest/globals";
import { files, routerOf, scriptOf, withScript } from "../routing/support.js";

it("an emergency call passes a black list that a script runs, by the number that the script's ruri finds", async () => {
  const script = scriptOf(
    "include Ruri; include BlackWhiteListing; before_filter :method => :ruri; before_filter :method => :black_white_listing",
    { head: "require 'ruri'; require 'black_white_listing'" },
  );
  const decide = await routerOf([
    files("custom_files", { "all.csv": "calling,called,action\n555,,blacklist" }),
    withScript(script, { settings: { emergency_numbers: ["911"], black_white_list: "all.csv" } }),
  ]);
  const reasonFor = async (called, request_uri_user) =>
    (await decide({ called, calling: "555", request_uri_user })).reason;
  expect(await reasonFor("100", "911")).toBe("ok");
  expect(await reasonFor("911", "100")).toBe("call_rejected");
});
