import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { rateDeckSchema } from "../../schemas/rate-deck.js";
import { billedSeconds, formatCharge } from "../../src/rating/charge.js";
import { compareDecks } from "../../src/rating/compare.js";
import { prefixesOf, rateOf } from "../../src/rating/deck.js";
import { readDeck } from "../../src/rating/read.js";
import { compileRemap } from "../../src/routing/numbers.js";
import { describeRate } from "../../src/routing/rates.js";
import { complete } from "../../src/tree/values.js";
import { gateway, napsOf, routerOf, to } from "../routing/support.js";
import { SEED } from "../support/resources.js";
import { faultsOf, napAt, planOf, simulatorOf, THREE_NAPS } from "../support/tree.js";

const NOW = Date.parse("2027-01-01T00:00:00Z");

function read(text, settings = {}) {
  const remap = settings.prefix_remap && compileRemap(settings.prefix_remap);
  const { table, warnings } = readDeck(text, { ...complete(rateDeckSchema, settings), remap });
  return { ...table, name: "deck", warnings };
}
const find = (deck, called, { calling = "", at = undefined } = {}) =>
  rateOf(deck, called, calling, at ? Date.parse(at) : NOW);

describe("reading a deck", () => {
  it.each([
    [
      "titles and a footer",
      "Codes, rates and terms\nCurrency: EUR\n\nName,Dial Code,Rate\nUK,44,0.0100\n\nNo tax, VAT, or fees",
    ],
    ["another order", "Price / min;Prefix\r\n0,0100;44\r\n"],
    ["tabs and signs", "Breakout\tCost (USD)\n+44\t$0.0100"],
    ["a sign behind", "Vorwahl;Minutenpreis\n44;0,0100 €"],
    ["a quoted decimal comma", 'code,rate\n44,"0,0100"'],
    ["cents", "prefix,Rate (cents/min)\n44,1.00"],
    ["an exponent", "prefix,rate\n44,1.00E-02"],
    ["a guarded prefix", "DestinationPrefix,RatePerMinute\n'44,.0100"],
    ["a total", "Destination,Code,Rate\nUK,44,0.0100\nTotal,1,"],
    ["a repeated row", "prefix,rate\n44,0.0100\n44,0.01"],
    ["a country code beside whole prefixes", "Country Code,Prefix,Rate,Rate Change\n44,44,0.0100,Increase"],
    ["a country code alone", "Country,Country Code,Rate\nUK,44,0.0100"],
  ])("takes %s", (_what, text) => {
    const deck = read(text);
    expect([[...prefixesOf(deck)], find(deck, "+442079460000").rate, deck.warnings]).toEqual([["44"], "0.0100", []]);
  });

  it.each([
    ['"441, 442;443"', "441 442 443"],
    ['"4471-4473, 4477"', "4471 4472 4473 4477"],
    ['"441,442"', "441 442"],
    ["0048 - 0050", "0048 0049 0050"],
    ["1-242", "1242"],
    ["+44 7700", "447700"],
    ["447*", "447"],
  ])("reads the prefixes %s", (cell, prefixes) => {
    expect([...prefixesOf(read(`prefix,rate\n${cell},1`))].join(" ")).toBe(prefixes);
  });

  it("joins a country code to city codes, and NPA to NXX", () => {
    const cities = read('Country Code,City Codes,Rate\n44,,1\n44,"20, 77-79",2');
    expect([...prefixesOf(cities)].join(" ")).toBe("44 4420 4477 4478 4479");
    expect([...prefixesOf(read("NPA,NXX,Rate\n212,555,1", { prefix_remap: "/^/1/" }))]).toEqual(["1212555"]);
  });

  it("grows past its count of lines", () => {
    const deck = read("prefix,rate\n44000-44999,0.5\n44,0.1");
    expect(["44000", "445001", "44999", "44"].map((number) => find(deck, number).prefix)).toEqual([
      "44000",
      "44500",
      "44999",
      "44",
    ]);
  });

  it.each([
    ["2027-01-15", "2027-01-15T00:00:00Z"],
    ["15-Jan-27", "2027-01-15T00:00:00Z"],
    ['"January 15, 2027 2:30 PM"', "2027-01-15T14:30:00Z"],
    ["15/01/2027 08:00:00 GMT", "2027-01-15T08:00:00Z"],
    ["1/15/2027", "2027-01-15T00:00:00Z"],
    ["03.04.2027", "2027-04-03T00:00:00Z"],
    ["2027-01-15T02:00:00+02:00", "2027-01-15T00:00:00Z"],
    ["03/04/2027", "2027-03-04T00:00:00Z", { date_order: "mdy" }],
    ["03/04/2027\n33,1,13/04/2027", "2027-04-03T00:00:00Z"],
    ["2027-07-01", "2027-06-30T22:00:00Z", { time_zone: "Europe/Paris" }],
  ])("has a rate take over at %j", (cell, time, settings = {}) => {
    const deck = read(`prefix,rate,effective date\n44,1,\n44,2,${cell}`, settings);
    expect([-1, 0].map((shift) => rateOf(deck, "44", "", Date.parse(time) + shift).rate)).toEqual(["1", "2"]);
  });

  it("prices by the longest calling prefix, and falls to a shorter called prefix for other callers", () => {
    const deck = read('Prefix,Origination Prefixes,Price\n44,,1\n447,"33, 49",2\n447,336,3');
    expect(["+331", "336", "1202", ""].map((calling) => find(deck, "4477", { calling }).rate)).toEqual([
      "2",
      "3",
      "1",
      "1",
    ]);
  });

  it("obeys blocked, deleted and ended rows", () => {
    const deck = read(
      "code,rate,status,effective,end date\n44,1,,,\n441,2,Blocked,,\n442,3,Deleted,2027-02-01,\n443,4,Unblocked,,2027-01-31\n444,blocked,,,",
    );
    const rates = (at) => ["441", "442", "443", "444"].map((number) => find(deck, number, { at })?.rate);
    expect(rates("2027-01-31T23:59:59Z")).toEqual([undefined, "3", "4", undefined]);
    expect(rates("2027-02-01T00:00:00Z")).toEqual([undefined, "1", "1", undefined]);
  });

  it("finds a status in any column that may hold one", () => {
    const deck = read(
      "code,rate,Rate Change,Code Status,Blocked,Comments\n1,1,,Removed,,\n2,1,,,yes,\n3,1,,,,Code deleted\n4,1,Up,,no,CLI is not blocked",
    );
    expect(["1", "2", "3", "4"].filter((number) => find(deck, number))).toEqual(["4"]);
  });

  it("keeps a row's other terms", () => {
    const deck = read(
      "Country,Description,Code,Rate EUR,Setup fee,Min Duration,Increment\nÖsterreich,Mobil,436,0.10,0.05,30,6",
    );
    expect(describeRate(find(deck, "43664"))).toEqual({
      deck: "deck",
      prefix: "436",
      rate: "0.10",
      destination: "Österreich Mobil",
      currency: "EUR",
      connection_fee: "0.05",
      minimum: 30,
      increment: 6,
    });
    expect(find(read("Billing: 60/60\nprefix,rate per second\n44,0.001"), "44")).toMatchObject({
      rate: "0.060",
      increment: 60,
    });
  });

  it.each([
    ["NPANXX,Interstate,Intrastate\n212555,1,2", 'the columns "Interstate", "Intrastate" could each be the rate'],
    ["prefix,rate,date\n44,1,03/04/2027", 'row 2, column date: "03/04/2027" could be 3 April or 4 March'],
    ["prefix,rate,date\n44,1,13/04/2027\n33,1,04/13/2027", '"04/13/2027" is not a date in the order dmy'],
    ["prefix,rate,date\n44,1,2027-02-30", "is not a date"],
    ["prefix,rate,date\n44,1,2027-02-03 10:00 CET", '"CET" is not UTC'],
    ["prefix,rate,start,end\n44,1,2027-02-03,2027-01-01", "before it starts"],
    ["prefix,rate\n441-443,0.1\n442,0.2", 'row 3: the prefix 442 is "0.2" here, and "0.1" in row 2'],
    ['prefix,rate,origin\n44,1,"33,49"\n44,2,49', "the prefix 44 from 49"],
    ['prefix,rate\n44,"1,234"', "could be 1.234 or 1234"],
    ["prefix;rate\n44;1.234\n33;0,5", "could be 1.234 or 1234"],
    ["prefix,rate\n44,0,012", '"012" is in column 3, which has no title'],
    ["prefix,rate,comment\n44,0,012", "the rate could be 0, or 0,012"],
    ["prefix,rate\n44,", '"" is not an amount'],
    ["prefix,rate\n44,-0.1", "is not an amount"],
    ["prefix,rate\n44,1.2p", '"p" is not a currency'],
    ["prefix,rate\n44,1000000", "too large"],
    ["prefix,rate\n,0.1", "has a rate, but no prefix"],
    ["prefix,rate\nNaN,0.1", '"NaN" is not a prefix'],
    ["prefix,rate\n4.47E+11,0.1", "a spreadsheet has reformatted"],
    ['prefix,rate\n"35,569",0.1', "a spreadsheet has reformatted"],
    ["prefix,rate\n4471-5,0.1", "could be the range 4471-4475, or the prefix 44715"],
    ["prefix,rate\n353-870,0.1", "a range over many countries"],
    ["prefix,rate\n4475-4471,0.1", "runs backwards"],
    ["prefix,rate\n441 442,0.1", "could be one prefix, or several"],
    ['prefix,rate\n"61 38,39",0.1', "country code given once"],
    ["prefix,rate\n4400000-4499999,0.1", "has more than 10,000 codes"],
    ["prefix,rate\n1234567890123456,0.1", "more than 15 digits"],
    ["prefix,rate,increment\n44,0.1,01-Jan", "may have taken it for a date"],
    ["prefix,rate,increment\n44,0.1,60/0", "is not an increment"],
    ["Currency: USD\nprefix,rate\n44,€0.1", "the currency is EUR here, and USD in row 1"],
    ["country code,code,rate\n44,77,1", "does not begin with its country code"],
    ["country code,area code,rate\n44,447,1", "every prefix begins with its country code"],
    ["44,0.1\n33,0.2", "means the prefix; name one in columns.prefix"],
    ["prefix,rate\n", "no rate follows the header"],
    [" \n", "it is empty"],
    [
      "prefix,rate\n44,1",
      'columns.rate is "Rat", but the header has no such column left (did you mean "rate"?)',
      { columns: { rate: "Rat" } },
    ],
    ["prefix,rate\n44,1", 'turns 44 into "", which is no prefix', { prefix_remap: "/^44//" }],
    [`prefix,rate\n${"44,1\n".repeat(1001)}`, "at most 1,000 rows"],
  ])("refuses case %#", (text, message, settings = {}) => {
    expect(() => read(text, settings)).toThrow(message);
  });

  it.each([
    ["Vorwahl;Preis\n0044;1\n0033;1", "every prefix begins with 00"],
    ["prefix,rate,Ab\n44,1,15.01.2027", 'the column "Ab" is not read, but seems to hold dates'],
    ["prefix,rate,Terms\n44,1,60/60", "name it in columns.increment"],
    ["NPANXX,Rate\n212555,1", "set prefix_remap to /^/1/"],
    ["prefix,rate\n44,1\nAsia,\n86,1", "row 3 has no prefix and no rate"],
    ["prefix,rate\n44,0.0123456789012", "rounded to 9 decimals"],
    ["Effective 1 March 2027\nprefix,rate\n44,1", "the rates apply once activated"],
    ["prefix,rate,Effective date (CET)\n44,1,2026-01-01", "set time_zone"],
  ])("warns of %j", (text, message) => {
    expect(read(text).warnings).toEqual([expect.stringContaining(message)]);
  });
});

describe("charges", () => {
  it.each([
    ["0.1,1/1,0.2", 60_000, 60, "0.3"],
    ["0.0120,60/60,", 60_001, 120, "0.0240"],
    ["0.06,30/6,", 1, 30, "0.03"],
    ["0.06,30/6,", 31_000, 36, "0.036"],
    ["0.01,1/1,", 1000, 1, "0.00016667"],
    ["999999.999999999,1/1,", 86_400_000, 86_400, "1439999999.999998560"],
  ])("by %s, %d ms is billed as %d s and costs %s", (terms, length, seconds, charge) => {
    const rate = find(read(`prefix,rate,increment,connection fee\n44,${terms}`), "44");
    expect([billedSeconds(rate, length), formatCharge(rate, length)]).toEqual([seconds, charge]);
  });
});

it("compares two decks from now on", async () => {
  const before = read("name,code,rate,date\nA,1,0.10,\nB,2,0.10,\nC,3,0.10,\nD,4,0.10,\nE,5,0.10,");
  const after = read(
    "name,code,rate,date\nA,1,0.1,\nB,2,0.09,\nC,3,0.10,\nC,3,0.15,2027-02-01\nD,4,0.11,\nD mobile,47,0.90,",
  );
  expect(await compareDecks({ before, after, now: NOW, callLength: 60_000 })).toEqual({
    new: 1,
    removed: 1,
    dearer: 2,
    cheaper: 1,
    largest_rises: [
      { prefix: "47", destination: "D mobile", before: "0.10", after: "0.90" },
      { prefix: "3", destination: "C", before: "0.10", after: "0.15", effective: "2027-02-01T00:00:00.000Z" },
      { prefix: "4", destination: "D", before: "0.10", after: "0.11" },
    ],
  });
});

const withDecks = (decks, settings = {}) => ({
  file_dbs: {
    File_DB: {
      rate_decks: Object.fromEntries(
        Object.entries(decks).map(([name, deck]) => [name, deck.content ? deck : { content: deck }]),
      ),
    },
  },
  naps: Object.fromEntries(
    Object.keys(decks).map((name) => [name, { rates: name === "pbx" ? { price: name } : { cost: name } }]),
  ),
  routes: { a: to("carrier"), b: to("backup") },
  ...gateway({ routing_script: "least_cost_routing", ...settings }),
});
const TWO = { carrier: "prefix,rate\n44,0.010\n447,0.080\n33,0.02", backup: "prefix,rate\n44,0.012\n447,0.050" };

describe("least cost", () => {
  it("ranks each carrier by its own longest prefix, and drops one that lacks the number", async () => {
    const decide = await routerOf(withDecks(TWO));
    expect(napsOf(await decide("+447700900123"))).toEqual(["backup", "carrier"]);
    expect(napsOf(await decide("442079460000"))).toEqual(["carrier", "backup"]);
    expect(napsOf(await decide("33199001234"))).toEqual(["carrier"]);
    expect((await decide("4930901820")).reason).toBe("no_route");
    expect((await decide("331", { nap_list: [{ name: "carrier", available: false }] })).reason).toBe(
      "no_circuit_available",
    );
  });

  it("rates a ported number by its routing number", async () => {
    const decide = await routerOf(withDecks(TWO, { filters: ["ported_number_routing"] }));
    const { attempts } = await decide({ called: "442079460000", ported_number: "4477" });
    expect(attempts.map(({ cost }) => cost.rate)).toEqual(["0.050", "0.080"]);
  });

  it("counts fees and increments, and ties with a cost column exactly", async () => {
    const carrier = "prefix,rate,connection fee,increment\n1,0.1,0.2,1/1\n2,0.2,0,120/60";
    const decide = await routerOf([withDecks({ carrier }), { routes: { b: to("backup", { cost: "0.3" }) } }]);
    expect((await decide("1")).attempts.map(({ tier }) => tier)).toEqual([0, 0]);
    expect(napsOf(await decide("2"))).toEqual(["backup", "carrier"]);
  });

  it("shows cost and price in a simulation", async () => {
    const reply = await simulatorOf(withDecks({ ...TWO, pbx: "prefix,rate\n4,0.1000" }))("447700900123");
    expect(reply.price).toEqual({ deck: "pbx", prefix: "4", rate: "0.1000" });
    expect(reply.attempts[0].cost).toEqual({ deck: "backup", prefix: "447", rate: "0.050" });
    expect(reply.explanation).toContain('Route "b" has cost 0.050, by the prefix 447 in row 3 of "backup"');
  });

  it("equals a plain scan of the decks", async () => {
    const digits = (minLength, maxLength) => fc.string({ unit: fc.constantFrom("0", "4", "7"), minLength, maxLength });
    const row = fc.record({
      prefix: digits(1, 4),
      from: digits(0, 2),
      day: fc.integer({ min: 1, max: 3 }),
      rate: fc.nat(20),
    });
    const deck = fc.uniqueArray(row, {
      minLength: 1,
      maxLength: 40,
      size: "max",
      selector: (r) => `${r.prefix} ${r.from} ${r.day}`,
    });
    const call = fc.record({ called: digits(1, 6), calling: digits(0, 3), day: fc.integer({ min: 1, max: 4 }) });
    const decimal = (rate) => `0.${String(rate).padStart(4, "0")}`;
    const textOf = (rows) =>
      `code,origin,effective,rate\n${rows.map((r) => `${r.prefix},${r.from},2027-01-0${r.day},${decimal(r.rate)}`).join("\n")}`;
    const scan = (rows, { called, calling, day }) =>
      rows
        .filter((r) => called.startsWith(r.prefix) && calling.startsWith(r.from) && r.day <= day)
        .sort((a, b) => b.prefix.length - a.prefix.length || b.from.length - a.from.length || b.day - a.day)[0];
    const property = fc.asyncProperty(
      deck,
      deck,
      deck,
      fc.array(call, { minLength: 30, maxLength: 30 }),
      async (carrier, backup, third, calls) => {
        const decks = Object.entries({ carrier, backup, third });
        const decide = await routerOf([
          { naps: { third: napAt(6004) }, routes: { c: to("third") } },
          withDecks(Object.fromEntries(decks.map(([name, rows]) => [name, textOf(rows)]))),
        ]);
        for (const { day, ...numbers } of calls) {
          const { attempts } = await decide(numbers, { time: Date.UTC(2027, 0, day) });
          const found = attempts.map(({ call, cost }) => `${cost.rate} ${call.nap} ${cost.prefix}`);
          const wanted = decks.flatMap(([name, rows]) => {
            const best = scan(rows, { ...numbers, day });
            return best ? [`${decimal(best.rate)} ${name} ${best.prefix}`] : [];
          });
          expect(found.toSorted()).toEqual(wanted.sort());
          expect(attempts.map(({ cost }) => cost.rate)).toEqual(wanted.map((line) => line.slice(0, 6)));
        }
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 25 });
  });

  it("does not parse an unchanged deck again", () => {
    const entries = (more = {}) =>
      planOf([THREE_NAPS, withDecks({ carrier: { content: TWO.carrier, ...more } })]).routing.decks.get("carrier").cost
        .entries;
    expect(entries() === entries()).toBe(true);
    expect(entries() === entries({ prefix_remap: "/^/1/" })).toBe(false);
  });
});

describe("minimum_margin", () => {
  const routerWith = (settings = {}) =>
    routerOf(
      withDecks({ ...TWO, pbx: "prefix,rate\n44,0.012\n447,0.06\n9,0" }, { filters: ["minimum_margin"], ...settings }),
    );

  it("drops routes that lose money, and calls that have no price", async () => {
    const decide = await routerWith();
    expect(napsOf(await decide("4477"))).toEqual(["backup"]);
    expect(napsOf(await decide("4420"))).toEqual(["carrier", "backup"]);
    expect(await decide("331")).toMatchObject({ reason: "no_route" });
    expect(napsOf(await decide({ nap: "backup", called: "331" }))).toEqual(["carrier"]);
  });

  it("demands minimum_margin_percent", async () => {
    expect(napsOf(await (await routerWith({ minimum_margin_percent: 16 }))("4420"))).toEqual(["carrier"]);
    expect(napsOf(await (await routerWith({ minimum_margin_percent: 17 }))("4420"))).toEqual([]);
  });

  it("drops a route of unknown cost under any script", async () => {
    expect(napsOf(await (await routerWith({ routing_script: "simple_routing" }))("999"))).toEqual([]);
  });

  it("lets an emergency call through, although no deck has its number", async () => {
    expect(napsOf(await (await routerWith({ emergency_numbers: ["999"] }))("999")).sort()).toEqual([
      "backup",
      "carrier",
    ]);
  });
});

describe("validation", () => {
  const LEAST_COST = gateway({ routing_script: "least_cost_routing" });
  const byPrefix = (wide, narrow) => ({
    routes: {
      uk: to("carrier", { cost: wide }, { called: "/^44/" }),
      mobile: to("carrier", { cost: narrow }, { called: "/^447/" }),
      b: to("backup"),
    },
  });
  const byLabel = (definition) => ({
    file_dbs: {
      File_DB: {
        routesets_digitmaps: {
          a: { content: "called,routeset_name\n44,uk" },
          b: { content: "called,routeset_name\n44,uk\n447,mobile" },
        },
        routesets_definitions: {
          a: { content: `routeset_name,cost\n${definition}` },
          b: { content: "routeset_name,cost\nuk,2\nmobile,5" },
        },
      },
    },
    nap_columns_values: {
      carrier: { routesets_digitmap: "a", routesets_definition: "a" },
      backup: { routesets_digitmap: "b", routesets_definition: "b" },
    },
  });
  const priced = (cell) => `prefix,rate\n44,${cell}`;

  it.each([
    ["sound decks", [withDecks(TWO)]],
    [
      "two currencies",
      [withDecks({ carrier: priced("€1"), backup: priced("$1") })],
      "different currencies cannot be compared",
    ],
    ["two dollars", [withDecks({ carrier: priced("$1"), backup: priced("1 USD") })]],
    [
      "a price in another currency",
      [withDecks({ carrier: priced("€1"), pbx: priced("£1") }, { filters: ["minimum_margin"] })],
      "cannot be compared",
    ],
    ["a faulty deck, once", [withDecks({ carrier: priced("x") })], "rate_decks/carrier: row 2, column rate"],
    [
      "a remap that replaces",
      [withDecks({ carrier: { content: priced(1), prefix_remap: "1" } })],
      "would replace every prefix",
    ],
    [
      "a mistyped currency",
      [withDecks({ carrier: { content: priced(1), currency: "dollars" } })],
      "is not a code such as USD",
    ],
    ["no currency", [withDecks({ carrier: priced("€1"), backup: priced("1") })], undefined, "names no currency"],
    ["an unused deck", [withDecks(TWO), { naps: { backup: { rates: { cost: "" } } } }], undefined, "no NAP names it"],
    [
      "only a future rate",
      [withDecks({ carrier: "prefix,rate,date\n44,1,2999-01-01" })],
      undefined,
      "no rate of their own until 2999",
    ],
    ["an expired deck", [withDecks({ carrier: "prefix,rate,expires\n44,1,2001-01-01" })], undefined, "has expired"],
    ["a margin without prices", [withDecks(TWO, { filters: ["minimum_margin"] })], undefined, "no NAP has rates.price"],
    ["a margin without its filter", [withDecks(TWO, { minimum_margin_percent: 5 })], undefined, "without the filter"],
    [
      "columns beside a deck",
      [withDecks(TWO), { routes: { a: to("carrier", { cost: "1" }) } }],
      undefined,
      'columns of "a" have no effect',
    ],
    [
      "a route that undercuts a longer one",
      [LEAST_COST, byPrefix("0.01", "0.08")],
      undefined,
      'calls to 447 on "carrier" are ranked at the cost of the cheaper route "uk"',
    ],
    ["a longer route that is cheaper", [LEAST_COST, byPrefix("0.08", "0.01")]],
    [
      "a digit map that loses a carrier",
      [LEAST_COST, byLabel("uk,1")],
      undefined,
      'so "carrier" is left out, although its own map has 44. Give each carrier a rate deck',
    ],
    ["digit maps that agree", [LEAST_COST, byLabel("uk,1\nmobile,1")]],
  ])("judges %s", async (_what, bodies, error = undefined, warning = undefined) => {
    const expected = (words) => (words ? [expect.stringContaining(words)] : []);
    expect(await faultsOf({ route_columns: { cost: { type: "text" } } }, ...bodies)).toEqual({
      errors: expected(error),
      warnings: expected(warning),
    });
  });
});
