import { BLANK_ROUTE } from "../../schemas/route.js";
import { compile, compileInSteps } from "../../src/deploy/compile.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { blocksOf } from "../../src/routing/route-blocks.js";
import { RouteTable } from "../../src/routing/route-table.js";
import { RouteReceiver, RouteSender } from "../../src/runtime/route-transfer.js";
import { Draft, emptyState, hashOf } from "../../src/tree/draft.js";
import { childOf, Collection } from "../../src/tree/element.js";
import { seededRandom } from "../../src/util/random.js";
import { configurationOf, napAt, THREE_NAPS } from "../support/tree.js";

const PATH = ["configurations", "lab"];
const NAPS = ["pbx", "carrier", "backup"];
const plain = (index) => ({ nap: "pbx", called: `/^${7000 + index}/`, remapped_nap: NAPS[1 + (index % 2)] });
const many = (count, route = plain) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`r${1000 + index}`, route(index)]));
const faultsOf = ({ compilation }) => [...compilation.errors.list(), ...compilation.warnings.list()];
const file = (collection, name, content) => ({ file_dbs: { File_DB: { [collection]: { [name]: { content } } } } });

/** A configuration that is edited as the store does it, each time in a new draft. */
class Edited {
  state = emptyState;
  files = new Map();
  blobs = (hash) => this.files.get(hash) ?? Buffer.alloc(0);

  constructor(...bodies) {
    this.change((draft) => editorOf(draft, DEFAULT_SITE).create(["configurations"], {}, "lab"));
    for (const body of bodies) this.merge(body);
  }

  get element() {
    return childOf(this.state.root, "configurations").get("lab");
  }

  change(edit) {
    const draft = new Draft(this.state);
    edit(draft);
    for (const [hash, content] of draft.blobs) this.files.set(hash, content);
    this.state = draft.state;
  }

  merge(body) {
    this.change((draft) => editorOf(draft, DEFAULT_SITE).update(PATH, body));
  }

  /** The same, with no object and no file in common, so that no cache knows any part of it. */
  unknownCopy(round) {
    const copyOf = ({ stamp, values, children }) => {
      const copied = { ...values };
      if (values.custom_attributes) copied.custom_attributes = { ...values.custom_attributes };
      if (this.files.has(values.content)) {
        const content = Buffer.concat([this.blobs(values.content), Buffer.alloc(round + 1, "\n")]);
        copied.content = hashOf(content);
        this.files.set(copied.content, content);
      }
      const bucketOf = ([index, { members }]) => [
        index,
        { stamp, members: new Map([...members].map(([name, member]) => [name, copyOf(member)])) },
      ];
      const collectionOf = ([key, { buckets }]) => [key, new Collection(stamp, new Map([...buckets].map(bucketOf)))];
      return { stamp, values: copied, children: Object.fromEntries(Object.entries(children).map(collectionOf)) };
    };
    return copyOf(this.element);
  }
}

describe("after each of many edits", () => {
  const random = seededRandom(23);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const anyName = () => `r${1000 + Math.floor(random() * 420)}${pick("", "", "x")}`;
  const definition = (cost) =>
    `routeset_name,cost\n${Array.from({ length: 140 }, (_, at) => `l${at % 3},${at === 70 ? cost : at}`).join("\n")}`;
  const map = (label) => `called,routeset_name\n70,l0\n71,${label}\n`;
  const setRoute = (draft, values) => {
    const name = anyName();
    const cells = { ...BLANK_ROUTE.custom_attributes, ...values.custom_attributes };
    draft.set([...PATH, "routes", name], { ...BLANK_ROUTE, ...values, name, custom_attributes: cells });
  };
  const anyRoute = () => ({
    ...plain(pick(1, 2, 300)),
    ...pick({}, { called: "7001" }, { called: "70XX" }, { called: "/^70/" }, { calling: "/^5/", called: "" }),
    ...pick({}, {}, { remapped_nap: pick("", "pbx", "spare") }, { routeset_name: pick("l0", "l9") }),
    custom_attributes: pick({}, { cost: pick("1", "0.5", "9") }, { fork_group: "1" }, { tag: "x" }),
  });
  const SETTINGS = [
    { naps: { backup: { enabled: false } } },
    { route_columns: { cost: { default: "2" } } },
    file("routesets_digitmaps", "a.csv", map("l7")),
    { naps: { spare: napAt(6004), backup: { enabled: true } } },
    { route_columns: { tag: {}, cost: { default: "" } } },
    { nap_columns_values: { carrier: { cost: "0.7" } } },
    file("routesets_definitions", "d.csv", definition("0.25")),
    { route_columns: { cost: { type: "integer" } } },
  ];

  it("the plan, the faults, the runtime's routes and its index are those of a fresh start", async () => {
    const edited = new Edited(
      THREE_NAPS,
      { routes: many(420), route_columns: { cost: { type: "float" } }, nap_columns: { cost: { type: "float" } } },
      file("routesets_definitions", "d.csv", definition("70")),
      file("routesets_digitmaps", "a.csv", map("l1")),
      {
        nap_columns_values: { backup: { routesets_definition: "d.csv", routesets_digitmap: "a.csv" } },
        gateways: { gateway: { routing_script: "least_cost_routing", filters: ["label_routing"] } },
      },
    );
    const sender = new RouteSender();
    const receiver = new RouteReceiver();
    const text = (routes) => JSON.stringify(routes);
    const found = (table) =>
      ["7001", "73005", "7419"].flatMap((called) =>
        table.candidates("pbx", "l0", called, "55").map(({ route }) => JSON.stringify(route)),
      );
    // What is cached lives only as long as a compilation that has it.
    const kept = [];
    const messages = new Set();
    for (let round = 0; round < 2 * SETTINGS.length; round++) {
      if (round % 2 === 1) edited.merge(SETTINGS[round >> 1]);
      else
        edited.change((draft) => {
          for (let count = 0; count < 4; count++) setRoute(draft, anyRoute());
          draft.remove([...PATH, "routes", anyName()]);
        });
      const fresh = compile(edited.unknownCopy(round), edited.blobs, []);
      const now = compile(edited.element, edited.blobs, []);
      kept.push(now);
      const { routes } = now.plan.routing;
      const stored = childOf(edited.element, "routes");
      expect(text(routes.slice(0, stored.size))).toBe(text([...stored].map(([, { values }]) => values)));
      expect(text(routes)).toBe(text(fresh.plan.routing.routes));
      expect(faultsOf(now)).toEqual(faultsOf(fresh));
      const received = receiver.assemble(await sender.send(routes, async (part) => receiver.receive(part)));
      expect(text(received)).toBe(text(routes));
      const table = await RouteTable.build({ ...now.plan.routing, routes: received });
      expect(found(table)).toEqual(found(await RouteTable.build(fresh.plan.routing)));
      for (const { message } of faultsOf(now)) messages.add(message);
    }
    for (const kind of [
      /duplicates/,
      /disabled/,
      /not a whole number/,
      /cheaper route/,
      /no route serves/,
      /exact text/,
    ])
      expect([...messages]).toContainEqual(expect.stringMatching(kind));
  });
});

it("lists the routes anew when a draft goes on editing what was compiled", () => {
  const draft = new Draft(new Edited(THREE_NAPS).state);
  const compiled = ["a", "b"].map((name) => {
    draft.set([...PATH, "routes", name], { ...BLANK_ROUTE, name });
    return compile(draft.get(PATH), () => Buffer.alloc(0), []);
  });
  expect(compiled.map(({ plan }) => plan.routing.routes.map(({ name }) => name))).toEqual([["a"], ["a", "b"]]);
});

it("drops a deleted route whose stored name is not its key", () => {
  const edited = new Edited(THREE_NAPS, { routes: many(3) });
  const path = [...PATH, "routes", "r1001"];
  edited.change((draft) => draft.patch(path, { name: "4420" }));
  const before = compile(edited.element, edited.blobs, []);
  edited.change((draft) => draft.remove(path));
  const after = compile(edited.element, edited.blobs, []);
  expect([after, before].map(({ plan }) => plan.routing.routes.map(({ called }) => called))).toEqual([
    ["/^7000/", "/^7002/"],
    ["/^7000/", "/^7001/", "/^7002/"],
  ]);
});

it("makes one new block for an edit, and does not leave ever smaller ones", () => {
  const random = seededRandom(1);
  let routes = Array.from({ length: 3000 }, () => ({ ...BLANK_ROUTE }));
  for (let round = 0; round < 150; round++) {
    const before = new Set(blocksOf(routes).map(({ block }) => block));
    const place = round % 2 === 0 ? blocksOf(routes)[3].start : Math.floor(random() * routes.length);
    routes = routes.toSpliced(place, round % 3, { ...BLANK_ROUTE });
    const blocks = blocksOf(routes);
    const isInPlace = ({ start, block }) => block.every((route, at) => route === routes[start + at]);
    expect([blocks.every(isInPlace), blocks.reduce((sum, { block }) => sum + block.length, 0)]).toEqual([
      true,
      routes.length,
    ]);
    expect(blocks.filter(({ block }) => !before.has(block)).length).toBeLessThan(4);
    expect(blocks.length).toBeLessThan(26);
  }
});

it("pauses while it reads files and checks routes, and has little to do the second time", () => {
  const rows = (line) => Array.from({ length: 6400 }, (_, at) => line(at)).join("\n");
  const { element, blobs } = configurationOf(
    THREE_NAPS,
    file("routesets_definitions", "d.csv", `routeset_name\n${rows((at) => `p${at}`)}`),
    file("routesets_digitmaps", "m.csv", `called,routeset_name\n${rows((at) => `${at},p${at}`)}`),
    { nap_columns_values: { carrier: { routesets_definition: "d.csv", routesets_digitmap: "m.csv" } } },
  );
  const kept = [];
  const pauses = () => {
    const steps = compileInSteps(element, blobs, []);
    for (let count = 0; ; count++) {
      const { done, value } = steps.next();
      if (done) return (kept.push(value), count);
    }
  };
  const first = pauses();
  expect(first - pauses()).toBeGreaterThan(130);
  expect(kept[1].plan.routing.routes[6399]).toBe(kept[0].plan.routing.routes[6399]);
});

it("names the file and the row of a faulty route, however far into the table", () => {
  const definition = (bad) => `routeset_name,priority\n${"a,1\n".repeat(600)}${bad}\n`;
  const { element, blobs } = configurationOf(
    THREE_NAPS,
    { routes: many(3), route_columns: { priority: { type: "integer" } } },
    file("routesets_definitions", "one.csv", definition("b,2")),
    file("routesets_definitions", "two.csv", definition("b,high")),
    {
      nap_columns_values: { backup: { routesets_definition: "one.csv" }, carrier: { routesets_definition: "two.csv" } },
    },
  );
  expect(compile(element, blobs, []).compilation.errors.list()).toEqual([
    {
      path: "/configurations/lab/file_dbs/File_DB/routesets_definitions/two.csv/content",
      message: 'routesets_definitions/two.csv: row 602: priority "high" is not a whole number',
    },
  ]);
});
