import { describe, expect, it } from "@jest/globals";
import { faultsOf } from "../support/tree.js";
import { files, gateway, napsOf, routerOf, scriptOf, to, withScript } from "./support.js";

const LIST = files("custom_files", { "list.csv": "called,action\n1900,blacklist" });

describe("least_cost_routing", () => {
  const cheapest = async (own, ofNap) => {
    const decide = await routerOf({
      ...gateway({ routing_script: "least_cost_routing" }),
      routes: { a: to("carrier", own), b: to("backup", { cost: "0.05" }) },
      nap_columns_values: { carrier: ofNap },
    });
    return napsOf(await decide())[0];
  };

  it("takes a route's own rate before its NAP's, whichever column has it", async () => {
    expect(await cheapest({ cost: "0.90" }, { minute_cost: "0.01" })).toBe("backup");
  });

  it("reads a NAP's rates by the hour", async () => {
    expect(await cheapest({}, { cost_0_6: "0.01", cost: "0.90" })).toBe("carrier");
    expect(await cheapest({}, { cost_6_24: "0.01", connection_cost: "0.01" })).toBe("backup");
  });
});

it.each(["1-900-555-0100", "1(900)5550100", "1 900.555.0100"])("a black list bars %s", async (called) => {
  const decide = await routerOf([
    LIST,
    gateway({ filters: ["black_white_listing"], black_white_list: "list.csv" }),
    { routes: { all: to("carrier") } },
  ]);
  expect((await decide(called)).reason).toBe("call_rejected");
});

describe("with a Ruby script", () => {
  const including = (name, module) =>
    scriptOf(`include ${module}; before_filter :method => :${name}`, { head: `require '${name}'` });

  it("ruri leaves called_pre_remap in force", async () => {
    const nap_columns_values = { pbx: { called_pre_remap: "/^9//" } };
    const decide = await routerOf(withScript(including("ruri", "Ruri"), { nap_columns_values }));
    const calledBy = async (request_uri) => (await decide({ called: "991", request_uri })).attempts[0].call.called;
    expect([await calledBy("sip:992@h.example"), await calledBy("sip:h.example")]).toEqual(["92", "91"]);
  });

  it("validation warns of a black list that neither it nor a filter applies", async () => {
    const warningsOf = async (script) =>
      (await faultsOf(withScript(script, { ...LIST, settings: { black_white_list: "list.csv" } }))).warnings;
    expect(await warningsOf(scriptOf())).toEqual([expect.stringContaining("black_white_list has no effect")]);
    expect(await warningsOf(including("black_white_listing", "BlackWhiteListing"))).toEqual([]);
  });
});

it("warns that digit maps do not see the number that a later http_routing gives", async () => {
  const { warnings } = await faultsOf(
    files("routesets_digitmaps", { "map.csv": "called,routeset_name\n44,uk" }),
    { nap_columns_values: { pbx: { routesets_digitmap: "map.csv" } } },
    gateway({ filters: ["label_routing", "http_routing"], http_routing: { url: "http://127.0.0.1:1/" } }),
  );
  expect(warnings).toContainEqual(expect.stringContaining("label_routing runs before http_routing"));
});
