import { expect, it } from "@jest/globals";
import { packageFile } from "../../src/util/package.js";
import { cli, cliFor } from "../cli/run.js";
import { filterOf, napsOf, routerOf, scriptOf, withScript } from "../routing/support.js";
import { recordLines } from "../support/records.js";
import { eventually, freePort } from "../support/resources.js";
import { serve } from "../support/serve.js";
import { sippCallee, sippCaller, TRACED } from "../support/sipp.js";
import { napAt, PATIENT_GATEWAY } from "../support/tree.js";

const EXAMPLE = packageFile("examples/wholesale");
const WHOLESALE = "/configurations/wholesale";

it("takes SIPp's calls, dialled three ways, to the cheapest carrier and then the next, and records their cost", async () => {
  const checked = await cli(["check", EXAMPLE]);
  expect([checked.code, checked.stdout + checked.stderr]).toEqual([0, expect.not.stringMatching(/warning:/i)]);

  const gateway = await serve();
  const ports = {};
  for (const name of ["london", "toronto", "alpha", "bravo", "charlie"]) ports[name] = await freePort();
  expect(await cliFor(gateway)("apply", EXAMPLE, "--no-activate")).toMatchObject({ code: 0 });
  await gateway.ok("put", WHOLESALE, {
    ...PATIENT_GATEWAY,
    naps: Object.fromEntries(Object.entries(ports).map(([name, port]) => [name, napAt(port)])),
    sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: { port: gateway.sipPort } } } },
  });
  await gateway.activate("wholesale");
  const bravo = await sippCallee(ports.bravo, TRACED);
  await sippCallee(ports.charlie);
  const dial = (customer, called) => sippCaller(ports[customer], gateway.sipPort, { called, hold: 50 }).result();
  const COMPLETED = { completed: 1, failed: 0 };

  for (const called of ["07700900123", "+447700900123", "00447700900123"])
    expect(await dial("london", called)).toEqual(COMPLETED);
  await eventually(() => expect(bravo.messages()).toContain("INVITE sip:447700900123@"));
  await bravo.stop("SIGKILL");
  expect(await dial("toronto", "011447700900123")).toEqual(COMPLETED);

  await eventually(() => {
    const [titles, ...rows] = recordLines(gateway.data).map((line) => line.split(","));
    const records = rows.map((cells) => Object.fromEntries(titles.map((title, at) => [title, cells[at]])));
    const ends = records.filter((record) => record.StatusType === "Stop");
    const charges = (kind, columns) =>
      ends
        .filter((record) => record.OriginatorName === kind)
        .map((record) => columns.map((name) => record[name]).join(" "));
    expect(charges("originate", ["NAP", "CalledNumber", "BilledSeconds", "Cost"])).toEqual([
      ...Array(3).fill("bravo 447700900123 60 0.0500"),
      "bravo 447700900123 0 0",
      "charlie 447700900123 30 0.0370",
    ]);
    expect(charges("answer", ["NAP", "BilledSeconds", "Price", "Currency", "Destination"])).toEqual([
      ...Array(3).fill("london 60 0.070 EUR UK mobile"),
      "toronto 60 0.070 EUR UK mobile",
    ]);
  });
});

it("gives a Ruby script the cost and price of the call as its filters leave it", async () => {
  const script = scriptOf(
    `${filterOf('call[:called] = call[:called].sub(/^0/, "44")')}
     route_order :method => :order_by_least_cost
     include MinimumMargin
     after_filter :method => :minimum_margin
     ${filterOf("puts params[:routes].map { |route| deck_price[:rate].to_r - deck_cost(route)[:rate].to_r }.inspect", "after")}`,
    { head: "require 'minimum_margin'" },
  );
  const deck = (rows) => ({ content: `prefix,rate\n${rows}` });
  const decide = await routerOf([
    withScript(script),
    {
      file_dbs: {
        File_DB: { rate_decks: { a: deck("44,0.01\n447,0.08"), b: deck("44,0.05"), p: deck("447,0.1\n4478,0.06") } },
      },
      naps: { carrier: { rates: { cost: "a" } }, backup: { rates: { cost: "b" } }, pbx: { rates: { price: "p" } } },
    },
  ]);
  const { attempts, output } = await decide("07700900123");
  expect(attempts.map(({ call, cost, price }) => `${call.nap} ${cost.rate} ${price.rate}`)).toEqual([
    "backup 0.05 0.1",
    "carrier 0.08 0.1",
  ]);
  expect(output).toEqual(["[(1/20), (1/50)]"]);
  expect(napsOf(await decide("07800"))).toEqual(["backup"]);
  expect((await decide("331")).reason).toBe("no_route");
});
