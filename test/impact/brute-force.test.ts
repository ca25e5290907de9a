/** Impact and route rules against routing every short number. The oracle shares only the engine with them. */
import { openSide } from "../../src/deploy/impact/open-side.js";
import { assumedStatus, decideOffline } from "../../src/deploy/simulate.js";
import { Explorer } from "../../src/impact/explorer.js";
import { unreachedRoutes } from "../../src/impact/reach.js";
import { Remaps } from "../../src/impact/remaps.js";
import { RuleProof } from "../../src/impact/rules.js";
import { alphabetOf, matching } from "../../src/impact/sets/patterns.js";
import { Space } from "../../src/impact/sets/states.js";
import { compileMatch, compileRemap } from "../../src/routing/numbers.js";
import { openRouter } from "../../src/routing/router.js";
import { seededRandom } from "../../src/util/random.js";
import { SEED } from "../support/resources.js";
import { BUDGET, built, compared, NOW } from "./support.js";

/** IMPACT_ROUNDS=20 searches twenty times as far. */
const ROUNDS = Number(process.env.IMPACT_ROUNDS ?? 1);
const seeds = (count) => Array.from({ length: count * ROUNDS }, (_, index) => SEED + index);

function textsOver(letters, longest) {
  const texts = [""];
  for (const text of texts) if (text.length < longest) texts.push(...[...letters].map((letter) => text + letter));
  return texts;
}

const CALLED = [...textsOver("012+", 3), ...textsOver("01", 4).slice(15), "1-2", "(0)1", "a", "1a", "9", "19"];
const CALLING = ["", "1", "2", "+1", "12"];
const NAPS = ["pbx", "carrier", "backup"];

const MATCHES = [
  ...["", "", "", "1", "12", "+1", "011", "/^1/", "/^0/", "/^12/", "/^\\+?1/", "/^1\\d$/", "/^[01]+$/", "/2$/", "/01/"],
  ...["/^(0|11)2?/", "/^(?!12)1/", "/^1.*/", "/^A$/i", "/^\\d{2,3}$/", "/^$/", "/^1[0-9]*$/", "/^\\+1\\d/"],
  ...["plan:1x#", "plan:[01-11]", "plan:x(2)", "plan:$", "plan:[0,2]x", "plan:+x(0-1)"],
];
const REMAPS = [
  ...["12", "/^0//", "/^/1/", "/^0/1/", "/^\\+//", "/^01/+/", "/^(\\d+)$/+\\1/", "/^0(.*)$/1\\1/", "/$/0/", "/1//"],
  ...[
    "/^(1?)(\\d)/\\12/",
    "/^(\\d*?)1/\\1/",
    "/^(0|01)(1*)$/\\2/",
    "/(\\d)$/2\\1/",
    "/^.//",
    "/1+/\\00/",
    "/^(0)?1/\\1+/",
  ],
];

function generator(seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const maybe = (chance, items) => (random() < chance ? pick(items) : "");
  const several = (most, make) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  const rows = (header, prefixes, rest) =>
    [
      header,
      ...[...new Set([pick(prefixes), ...several(3, () => pick(prefixes))])].map((each) => `${each},${rest()}`),
    ].join("\n");
  const PREFIXES = ["1,", "0,", "12,", "01,", "+1,", "1,1", ",2", "12,+1", "+,"];
  const route = () => ({
    nap: pick(["pbx", "pbx", "carrier", ""]),
    called: pick(MATCHES),
    calling: maybe(0.2, MATCHES),
    routeset_name: maybe(0.15, ["a", "b"]),
    remapped_nap: pick(["carrier", "carrier", "backup", "backup", "pbx"]),
    remapped_called: maybe(0.4, REMAPS),
    remapped_calling: maybe(0.1, REMAPS),
    custom_attributes: {
      priority: maybe(0.8, ["1", "2", "3"]),
      weight: maybe(0.3, ["0", "2", "3"]),
      route_group: maybe(0.1, ["g", "h"]),
    },
  });
  const rules = () => ({ called: several(2, () => pick(REMAPS)), calling: several(1, () => pick(REMAPS.slice(0, 5))) });
  const deck = () =>
    rows("prefix,rate", ["1", "0", "12", "2", "01"], () => pick(["0.01", "0.02", "0.03", "blocked"])) + "\n9,0.02";
  const parts = {
    ...Object.fromEntries(
      [0, 1, 2, 3, 4].map((at) => [`route${at}`, () => (random() < 0.15 ? {} : { routes: { [`r${at}`]: route() } })]),
    ),
    settings: () => ({
      routing_script: pick(["simple_routing", "simple_routing", "nap_priority_routing", "least_cost_routing"]),
      filters: ["label_routing", "black_white_listing", "remove_loop", "minimum_margin"].filter(() => random() < 0.5),
      maximum_attempts: pick([10, 10, 10, 1, 2]),
      emergency_numbers: ["112", ...several(1, () => "12")],
    }),
    incoming: () => ({ number_rules: { in: rules() } }),
    outgoing: () => ({ number_rules: { out: rules() } }),
    columns: () => ({
      pbx: { called_pre_remap: maybe(0.2, REMAPS), route_groups: maybe(0.3, ["g"]) },
      backup: { priority: maybe(0.5, ["1", "2"]) },
    }),
    map: () => rows("called,calling,routeset_name", PREFIXES, () => pick(["a", "b"])),
    list: () => rows("called,calling,action", PREFIXES, () => pick(["blacklist", "blacklist", "whitelist"])),
    cost: deck,
    otherCost: deck,
    price: deck,
  };
  const choose = () => Object.fromEntries(Object.entries(parts).map(([key, make]) => [key, make()]));
  const edit = (chosen) => {
    const edited = { ...chosen };
    for (const key of [0, ...several(1, () => 0)].map(() => pick(Object.keys(parts)))) edited[key] = parts[key]();
    const name = pick([0, 1, 2, 3, 4]);
    const old = edited[`route${name}`].routes?.[`r${name}`];
    const attribute = pick(["called", "calling", "remapped_called", "custom_attributes"]);
    if (old && random() < 0.5)
      edited[`route${name}`] = { routes: { [`r${name}`]: { ...old, [attribute]: route()[attribute] } } };
    return edited;
  };
  const description = () => ({
    naps: several(1, () => pick(NAPS)),
    called: maybe(0.7, MATCHES),
    calling: maybe(0.2, MATCHES),
  });
  const NOTHING = { naps: [], called: "", calling: "" };
  const rule = () => ({
    name: "rule",
    when: description(),
    never: NOTHING,
    always: NOTHING,
    minimum_naps: 0,
    ...pick([
      { never: { ...description(), called: pick(MATCHES.slice(3)) } },
      { always: description() },
      { minimum_naps: pick([1, 2]) },
    ]),
  });
  return { pick, choose, edit, rule };
}

function planFrom({ settings, columns, map, list, cost, otherCost, price, incoming, outgoing, ...routes }) {
  const files = {
    routesets_digitmaps: { "map.csv": { content: map } },
    custom_files: { "list.csv": { content: list } },
    rate_decks: { "a.csv": { content: cost }, "b.csv": { content: otherCost }, "p.csv": { content: price } },
  };
  return built([
    {
      file_dbs: { File_DB: files },
      gateways: { gateway: { ...settings, black_white_list: "list.csv" } },
      number_rules: { ...incoming.number_rules, ...outgoing.number_rules },
      naps: {
        pbx: { incoming_number_rules: "in", rates: { price: "p.csv" } },
        carrier: { rates: { cost: "a.csv" } },
        backup: { outgoing_number_rules: "out", rates: { cost: "b.csv" } },
      },
      nap_columns_values: { ...columns, carrier: { routesets_digitmap: "map.csv" } },
      routes: Object.assign({}, ...Object.values(routes).map((each) => each.routes)),
    },
  ]);
}

async function deciderOf(plan) {
  const router = await openRouter(plan.routing, []);
  const idle = assumedStatus(plan);
  return (call, nap_list) =>
    decideOffline(plan, router, {
      call: { calling: "", ...call },
      params: {},
      time: NOW,
      naps: nap_list ? assumedStatus(plan, nap_list) : idle,
      random: () => 0.5,
    });
}

function* shortCalls() {
  for (const nap of NAPS.slice(0, 2))
    for (const called of CALLED) for (const calling of CALLING) yield { nap, called, calling };
}

const sent = ({ call }) =>
  [call.nap, call.called, call.calling, call.private_address ?? "", call.redirecting_number ?? ""].join(" ");

/** Every sequence of attempts that the draws can give, with its probability. */
function lotteryOf({ attempts }, { settings, routeDefaults }) {
  const outcomes = new Map();
  const weightOf = ({ route }) => Number(route.custom_attributes.weight || routeDefaults.weight || 1) || 1;
  const draw = (left, drawn, chance) => {
    if (left.length === 0 || drawn.length === settings.maximum_attempts)
      return outcomes.set(drawn.join("|"), (outcomes.get(drawn.join("|")) ?? 0) + chance);
    const tied = left.filter(({ tier }) => tier === left[0].tier);
    const total = tied.reduce((sum, each) => sum + weightOf(each), 0);
    for (const each of tied)
      draw(
        left.filter((other) => other !== each),
        [...drawn, sent(each)],
        (chance * weightOf(each)) / total,
      );
  };
  draw(attempts, [], 1);
  return outcomes;
}

function expectedKind(before, after, plans) {
  if (before.reason !== after.reason) {
    if (before.reason === "ok") return "lost";
    return after.reason === "ok" ? "gained" : "refused";
  }
  const [old, now] = [lotteryOf(before, plans[0].routing), lotteryOf(after, plans[1].routing)];
  const differ = (read) =>
    String([...new Set([...old.keys()].map(read))].sort()) !== String([...new Set([...now.keys()].map(read))].sort());
  if (differ((sequence) => sequence.split(" ")[0])) return "moved";
  if (differ((sequence) => sequence.split("|")[0])) return "redialled";
  if (differ((sequence) => sequence)) return "fallback";
  return [...old].some(([sequence, chance]) => Math.abs(chance - now.get(sequence)) > 1e-9) ? "share" : undefined;
}

const OUTAGES = [["pbx"], ["carrier"], ["backup"], ["pbx", "carrier"], ["pbx", "backup"], ["carrier", "backup"]].map(
  (names) => names.map((name) => ({ name, availability_percent: 0 })),
);

test("patterns and remaps mean what the engine makes of them", () => {
  const space = new Space(alphabetOf({ matches: MATCHES, remaps: REMAPS, literals: [] }), Infinity);
  const remaps = new Remaps(space);
  const numbers = textsOver("012+a", 4);
  const members = (set) => numbers.filter((number) => set.after(space.alphabet.spell(number)).accepts).join();
  for (const text of MATCHES) {
    const match = compileMatch(text);
    expect([text, members(matching(space, text))]).toEqual([text, numbers.filter((each) => match.test(each)).join()]);
  }
  const { pick } = generator(SEED);
  let decided = 0;
  for (const text of seeds(3).flatMap(() => REMAPS)) {
    const other = pick(REMAPS);
    const pattern = pick(MATCHES);
    const [remap, otherRemap] = [text, other].map(compileRemap);
    const into = remaps.through([{ remaps: [text] }], matching(space, pattern));
    expect([text, pattern, members(into)]).toEqual([
      text,
      pattern,
      numbers.filter((each) => compileMatch(pattern).test(remap(each))).join(),
    ]);
    const alike = remaps.agreement([{ remaps: [text] }], [{ remaps: [other] }]);
    if (!alike) continue;
    decided++;
    expect([text, other, members(alike)]).toEqual([
      text,
      other,
      numbers.filter((each) => remap(each) === otherRemap(each)).join(),
    ]);
  }
  expect(decided).toBeGreaterThan(2 * REMAPS.length * ROUNDS);
  expect([...space.doubts]).toEqual([]);
});

test("the impact of a random edit misses no call and invents none", async () => {
  const kinds = new Set();
  let proved = 0;
  for (const seed of seeds(30)) {
    const { choose, edit } = generator(seed);
    const chosen = choose();
    const plans = [planFrom(chosen), planFrom(edit(chosen))];
    const [before, after] = await Promise.all(plans.map(deciderOf));
    const kindAt = (call, down) => expectedKind(before(call, down), after(call, down), plans);
    const { complete, changes, coverings } = await compared(...plans);
    for (const { kind, example } of changes) {
      kinds.add(kind);
      const found = kindAt(example.call_params, example.nap_list);
      expect({ seed, example, kind: example.nap_list && found ? kind : found }).toEqual({ seed, example, kind });
    }
    if (!complete) continue;
    proved++;
    const isCut = plans.some((plan) => plan.routing.settings.maximum_attempts < 5);
    for (const call of shortCalls()) {
      const told = coverings
        .filter(({ change, covers }) => change.nap === call.nap && covers(call))
        .map(({ change }) => change);
      // A change with a condition is of calls with further numbers, or else of those without.
      const certain = told.filter(
        ({ when, example: { call_params: given } }) => !when || !(given.private_address || given.redirecting_number),
      );
      const isHidden = () => OUTAGES.some((down) => ![undefined, "refused"].includes(kindAt(call, down)));
      const expected = kindAt(call) ?? (isCut && isHidden() ? "in an outage" : undefined);
      const reported = certain.map(({ kind, example }) => (example.nap_list ? "in an outage" : kind));
      if (String(reported) !== (expected ?? ""))
        throw new Error(JSON.stringify({ seed, call, expected, told }, undefined, 1));
    }
  }
  expect(proved).toBeGreaterThan(22 * ROUNDS);
  expect(kinds.size).toBeGreaterThanOrEqual(5);
});

test("a random rule is broken by its example, or else by no call, and an unreached route is reached by none", async () => {
  const outcomes = { broken: 0, proved: 0, unreached: 0 };
  for (const seed of seeds(12)) {
    const { choose, rule: randomRule } = generator(seed);
    const plan = planFrom(choose());
    const decide = await deciderOf(plan);
    const side = await openSide(plan, []);
    const decisions = [...shortCalls()].map((call) => [call, decide(call)]);
    const fits = ({ naps, called, calling }, call) =>
      (naps.length === 0 || naps.includes(call.nap)) &&
      compileMatch(called).test(call.called) &&
      compileMatch(calling).test(call.calling ?? "");
    for (const rule of Array.from({ length: 6 }, randomRule)) {
      const napCounts = (decision) =>
        [...lotteryOf(decision, plan.routing).keys()].map(
          (each) =>
            new Set(
              each
                .split("|")
                .filter(Boolean)
                .map((one) => one.split(" ")[0]),
            ).size,
        );
      const breaks = (call, decision) =>
        fits(rule.when, call) &&
        (decision.attempts.some(
          (each) => (rule.never.called !== "" && fits(rule.never, each.call)) || !fits(rule.always, each.call),
        ) ||
          (rule.minimum_naps > 0 && Math.min(...napCounts(decision)) < rule.minimum_naps));
      const { broken, unproven } = await new RuleProof(side, rule, BUDGET, NOW).run();
      expect({ seed, unproven }).toEqual({ seed, unproven: [] });
      outcomes[broken ? "broken" : "proved"]++;
      const { call_params: example, nap_list } = broken?.example ?? {};
      if (broken)
        expect({ seed, rule, example, breaks: breaks(example, decide(example, nap_list)) }).toMatchObject({
          breaks: true,
        });
      else expect({ seed, rule, missed: decisions.find((each) => breaks(...each))?.[0] }).toEqual({ seed, rule });
    }
    const unreached = await unreachedRoutes(new Explorer([side], BUDGET, NOW));
    outcomes.unreached += unreached.length;
    const reached = new Set(decisions.flatMap(([, { attempts }]) => attempts.map(({ route }) => route.name)));
    expect({ seed, wrong: unreached.filter((name) => reached.has(name)) }).toEqual({ seed, wrong: [] });
  }
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(4);
});
