import { describe, expect, it } from "@jest/globals";
import { assumedStatus } from "../../../src/deploy/simulate.js";
import { CAUSES } from "../../../src/routing/causes.js";
import { openRouter } from "../../../src/routing/router.js";
import { loadedScripts } from "../../../src/routing/ruby/loaded.js";
import { CONFIG, startProvisioned } from "../../support/api.js";
import { faultsOf, planOf, simulatorOf, THREE_NAPS } from "../../support/tree.js";
import { files, filterOf, napsOf, routerOf, scriptOf, shareOf, to, withScript } from "../support.js";

const running = (body, more = {}, options = {}) => routerOf(withScript(scriptOf(body, options), more));
const NAP_REMAP = "route_remap :call_field_name => :nap, :route_field_name => :remapped_nap";

describe("base_routing", () => {
  it("runs a script whose lines end in CR", async () => {
    const script = scriptOf(`# A comment\n${filterOf('puts "ran"')}`).replaceAll("\n", "\r");
    expect((await (await routerOf(withScript(script)))("1")).output).toEqual(["ran"]);
  });

  it("forgets a key of a NAP's status that the next call does not have", async () => {
    const decide = await running(filterOf("nap = params[:naps][:carrier]; puts nap.key?(:mos), nap[:colour]"), {
      nap_columns_values: { carrier: { colour: "red" } },
    });
    const nap_list = [{ name: "carrier", mos: 2, colour: "blue" }];
    expect((await decide("1", { nap_list })).output).toEqual(["true", "blue"]);
    expect((await decide("1")).output).toEqual(["false", "red"]);
  });

  it("indexes routes whose keys a script has changed, each by its own", async () => {
    const routes = Object.fromEntries(
      ["1", "2", "3", "4"].map((called) => [`r${called}`, to("carrier", {}, { called })]),
    );
    const change =
      "routes[1].delete(:called); routes[1][:extra] = '2'; routes[2][:called] = nil; routes[2][:calling] = '9'";
    const script = `${scriptOf("")}
      alias plain_init init_routes
      def init_routes(routes) = (${change}; plain_init(routes))`;
    const decide = await routerOf(withScript(script, { routes }));
    const namesFor = async (called) => (await decide(called)).attempts.map(({ route }) => route.name).sort();
    expect([await namesFor("4"), await namesFor("3")]).toEqual([["r2", "r4"], ["r2"]]);
  });

  it("matches, orders and remaps as simple_routing does", async () => {
    const routes = {
      a: to("carrier", { weight: "3" }, { called: "/^5/", remapped_called: "/^5/6/" }),
      b: to("backup", {}, { called: "plan:5xx#", remapped_destination_leg_profile: "default" }),
      c: to("backup", {}, { nap: "carrier" }),
      d: to("", {}, { called: "/^5/" }),
    };
    const decide = await running("", { routes });
    const [a, b] = (await decide("555")).attempts.sort((x, y) => x.route.name.localeCompare(y.route.name));
    expect([a.call, a.tier, b.tier]).toEqual([{ nap: "carrier", called: "655", calling: "" }, 0, 0]);
    expect(b.route.remapped_destination_leg_profile).toBe("default");
    expect(await shareOf("carrier", () => decide("555"), 400)).toBeCloseTo(75, -1.2);
    expect((await decide("1")).reason).toBe("no_route");
    const nap_list = [{ name: "carrier", availability_percent: 0 }];
    expect(napsOf(await decide("555", { nap_list }))).toEqual(["backup"]);
    expect((await decide("5", { nap_list })).reason).toBe("no_circuit_available");
    expect(napsOf(await decide("5"))).toEqual(["carrier"]);
  });

  it("takes other fields, methods and procs, and shows a method only the routes that the index leaves", async () => {
    const rules = `route_match :call_field_name => :oli, :route_field_name => :line
      route_match :method => :even
      route_match :call_field_name => :called
      route_match :proc => Proc.new { |route, call, naps| naps[route[:remapped_nap].intern][:colour] == "red" }
      route_remap :proc => lambda { |route, call, naps, fields| { :nap => route[:remapped_nap].upcase } }
      route_remap :method => :tag
      def even(route, call, naps) = puts(route[:name]) || true
      def tag(route, call, naps, fields) = fields.merge(:calling_display => "via #{fields[:nap]}")`;
    const routes = Object.fromEntries(
      Array.from({ length: 600 }, (_, at) => [
        `r${at}`,
        to("carrier", { line: "/^2/" }, { called: `/^${1000 + at}/` }),
      ]),
    );
    const decide = await running("", { routes, nap_columns_values: { carrier: { colour: "red" } } }, { rules });
    const decision = await decide({ called: "15501", oli: "27" });
    expect(decision).toMatchObject({
      output: ["r550"],
      attempts: [{ call: { nap: "carrier", calling_display: "via CARRIER" } }],
    });
    expect((await decide({ called: "15501", oli: "7" })).reason).toBe("no_route");
  });

  it.each([
    ["a field", "route_order :route_field_name => :prio", {}],
    ["a proc", "route_order :proc => proc { |routes, naps| routes.sort_by { |r| r[:prio].to_i } }", {}],
    ["init_routes", "", { init: "routes.sort_by { |r| r[:prio].to_i }" }],
    ["ASR", "route_order :method => :order_by_asr", {}],
  ])("orders by %s", async (_by, body, options) => {
    const routes = { a: to("backup", { prio: "9", priority: "2" }), b: to("carrier", { prio: "10", priority: "1" }) };
    const nap_list = [{ name: "carrier", asr_statistics_struct_global_asr_percent: 50 }];
    expect(napsOf(await (await running(body, { routes }, options))("1", { nap_list }))).toEqual(["backup", "carrier"]);
  });

  it("drops a NAP below its ASR threshold", async () => {
    const nap_columns_values = { carrier: { asr_threshhold: "40", asr_threshhold_type: "last_24h" } };
    const decide = await running("route_match :method => :match_asr_threshhold", { nap_columns_values });
    const at = (percent) => ({ nap_list: [{ name: "carrier", asr_statistics_struct_last_24h_asr_percent: percent }] });
    expect(napsOf(await decide("1", at(39)))).toEqual(["backup"]);
    expect(napsOf(await decide("1", at(40)))).toEqual(["carrier", "backup"]);
  });

  it("runs filters before matching, after it, and after remapping", async () => {
    const decide = await running(
      filterOf('call[:called].sub!(/^9/, "")') +
        filterOf(
          'params[:routes].reverse!; params[:routes][0][:CustomCdrValue] = 7 if call[:calling] == "1"',
          "after",
        ) +
        filterOf(
          'params[:out_calls][0][:calling] << "0"; params[:out_calls][1][:sip_header] = { "X-A" => "b" }',
          "after_remap",
        ),
      {
        routes: {
          a: to("carrier", { priority: "1" }, { called: "55" }),
          b: to("backup", {}, { remapped_called: "/5/6/" }),
        },
      },
    );
    const { attempts } = await decide({ called: "955", calling: "1" });
    expect(attempts.map(({ call }) => call)).toEqual([
      { nap: "backup", called: "65", calling: "10" },
      { nap: "carrier", called: "55", calling: "1", sip_header: { "X-A": "b" } },
    ]);
    expect(attempts[0].route.custom_attributes.CustomCdrValue).toBe("7");
    expect((await decide("955")).attempts[0].route.custom_attributes).not.toHaveProperty("CustomCdrValue");
  });

  it("lets a before filter drop, change and add routes for one call", async () => {
    const decide = await running(
      filterOf(`if call[:called] == "1"
        params[:routes].shift; params[:routes][0][:called] = "2"
        params[:routes] << { :name => "new", :remapped_nap => "pbx", :called => "/1/" }
      elsif call[:called] == "3" then params[:routes].pop end`),
    );
    expect(napsOf(await decide("1"))).toEqual(["pbx"]);
    expect(napsOf(await decide("3"))).toEqual(["carrier"]);
    expect(napsOf(await decide("4"))).toEqual(["carrier", "backup"]);
  });

  it("calls a filter's init method once, with its options", async () => {
    const decide = await running(`before_filter :method => :count, :step => 2
      def init_count(params) = @count = params[:routes].size * params[:step]
      def count(params) = log_trace(:always, @count += params[:step])`);
    expect([(await decide()).output, (await decide()).output]).toEqual([["6"], ["8"]]);
    expect((await decide()).params).toEqual({});
  });

  it("refuses with every cause", async () => {
    const decide = await running(
      filterOf("raise RoutingException, call[:called] =~ /^\\d/ ? call[:called] : call[:called].to_sym"),
    );
    const names = CAUSES.map(({ name }) => name).filter((name) => name !== "authorization_required");
    expect(await Promise.all(names.map(async (name) => (await decide(name)).reason))).toEqual(names);
    expect((await decide("user_bsy")).fault).toContain('"user_bsy" is not a cause (did you mean "user_busy"?)');
    expect((await decide("authorization_required")).fault).toContain("needs its question in params[:authorization]");
  });

  it("passes params both ways", async () => {
    const decide = await running(
      filterOf(`params[:bridge][:maximum_call_duration] = 60
        call[:called_parameters][:uri_param] += ";x" if call[:called_parameters]
        call[:calling] = params[:transfer][:original_nap] + params[:bridge][:uui] if params[:transfer]
        if params[:contacts]
          params[:bridge][:reason] = "302_moved_temporarily"
          params[:terminate] = { :contacts => params[:contacts][:list], :sip_header => "X-A:\\xff" }
        end`),
    );
    const params = { transfer: { original_nap: "pbx" }, bridge: { uui: "00" } };
    expect(await decide({ called_parameters: { uri_param: "a" } }, { params })).toMatchObject({
      params: { bridge: { uui: "00", maximum_call_duration: 60 } },
      attempts: [{ call: { calling: "pbx00", called_parameters: { uri_param: "a;x" } } }, {}],
    });
    expect(await decide("1", { params: { contacts: { list: [{ called_number: "2" }] } } })).toMatchObject({
      reason: "302_moved_temporarily",
      params: { terminate: { contacts: [{ called_number: "2" }], sip_header: "X-A:\ufffd" } },
    });
  });

  it("shows the route of a script that never remaps nap, and fails its live calls", async () => {
    const body = withScript(scriptOf("", { rules: "route_match :call_field_name => :called" }));
    expect(await simulatorOf(body)("1")).toMatchObject({
      reason: "ok",
      attempts: [{ route: "first", nap: "pbx" }, { route: "second" }],
      warnings: [{ message: expect.stringContaining("nap is never remapped") }],
    });
    expect(await (await routerOf(body))()).toMatchObject({
      attempts: [],
      fault: expect.stringContaining("never remapped"),
    });
  });
});

describe("a script", () => {
  it("may do without base_routing, and take three arguments in init_routes", async () => {
    const decide = await routerOf(
      withScript(`def init_routes(routes, naps, params) = @seen = "#{routes.size} #{naps.keys.sort}"
        def route(call, naps)
          puts @seen, naps[:CARRIER][:usage_percent].inspect, naps.key?(:BACKUP), naps["pbx"][:name], naps[:none].inspect
          call.get(:called) == "0" ? call.refuse(:reason => :user_busy) : call.accept(call.merge(:nap => call[:called]))
        end`),
    );
    expect(await decide("backup", { nap_list: [{ name: "carrier", usage_percent: 85 }] })).toMatchObject({
      output: ["2 [:backup, :carrier, :pbx]", '"85"', "true", "pbx", "nil"],
      attempts: [{ call: { nap: "backup" } }],
    });
    expect((await decide("0")).reason).toBe("user_busy");
    expect((await decide("nowhere")).fault).toContain('"nowhere", which is not in naps');
  });

  it("requires stored scripts once each, and the standard library", async () => {
    const head = "require 'helper'; require 'helper.rb'; require_relative 'helper'; require 'digest'; require 'time'";
    const routing_scripts = { "helper.rb": { content: "puts 'loaded'\nmodule Helper; WORD = 'abc'; end" } };
    const body = filterOf("puts Digest::SHA1.hexdigest(Helper::WORD)[0, 6], Time.now.iso8601[0, 16]");
    const decide = await running(body, { routing_scripts, settings: { time_zone: "Asia/Kolkata" } }, { head });
    expect((await decide("1", { time: Date.UTC(2026, 0, 1) })).output).toEqual([
      "loaded",
      "a9993e",
      "2026-01-01T05:30",
    ]);
  });

  it("reads custom files as spreadsheets save them, or through CSV", async () => {
    const stored = files("custom_files", {
      "a.csv": 'Our list\r\n\r\nCalled Number; NAP\r\n0100; "Zoë"\r\n',
      "b.csv": "number\n1\n2\n",
      "c.csv": "number,nap\n1.5556E+10,x",
    });
    const head = `require 'csv'; %w[a.csv b.csv].each { |name| p DbFile.get(name).csv_parse }; p CSV.read("b.csv")`;
    const decide = await running(filterOf("DbFile.get(call[:called]).csv_parse"), stored, { head });
    expect((await decide("a.csv")).output).toEqual([
      '[{called_number: "0100", nap: "Zoë"}]',
      '[{number: "1"}, {number: "2"}]',
      '[["number"], ["1"], ["2"]]',
    ]);
    expect((await decide("c.csv")).fault).toContain("c.csv, row 2, column number");
    expect((await decide("d.csv")).fault).toContain('"d.csv" is not in custom_files');
  });

  it("may be indented with no-break spaces, which stay in its strings", async () => {
    const pasted = scriptOf(filterOf('puts "é a #{1 + 1} b\n c", <<TEXT\n d\nTEXT')).replaceAll(" ", "\u00a0");
    const { output } = await (await routerOf(withScript(`\ufeff${pasted.replaceAll("\n", "\r\n")}`)))();
    expect(output).toEqual(["é\u00a0a\u00a02\u00a0b", "\u00a0c", "\u00a0d"]);
  });

  it.each([
    [withScript(scriptOf("x = = 1")), "lab.rb:3: syntax error: "],
    [
      withScript(scriptOf("def later = require('other')"), { routing_scripts: { other: { content: "\n)" } } }),
      "routing_scripts/other: other:2: syntax error",
    ],
    [withScript(scriptOf("require 'missing'")), "lab.rb:3: cannot load such file -- missing"],
    [withScript(scriptOf("before_filter :method => :absent")), "Lab has no method absent"],
    [withScript(scriptOf("route_match :route_field_name => :nap")), "lab.rb:3: give one of :call_field_name"],
    [withScript("def route(call, naps); end"), "init_routes is not defined"],
    [
      withScript(scriptOf("route_match :call_field_name => :oli"), { routes: { a: to("pbx", { oli: "/(/" }) } }),
      '"/(/" in the route "a" has an unclosed group',
    ],
  ])("fails validation with file and line (%#)", async (body, message) => {
    expect((await faultsOf(body)).errors).toEqual([expect.stringContaining(message)]);
  });

  it("gets our base_routing, with a warning, even if another is stored", async () => {
    const body = withScript(scriptOf(), { routing_scripts: { "base_routing.rb": { content: "raise 'no' if" } } });
    expect(await faultsOf(body)).toEqual({ errors: [], warnings: [expect.stringContaining("it is not loaded")] });
  });
});

describe("tiers", () => {
  const routes = { a: to("carrier", { cost: "2" }), b: to("backup", { cost: "1" }), c: to("pbx", { cost: "1" }) };

  it.each([
    ["nothing", "", { carrier: 0, backup: 0, pbx: 0 }],
    [
      "a filter that drops a route",
      filterOf('params[:routes].reject! { |r| r[:name] == "c" }', "after"),
      { carrier: 0, backup: 0 },
    ],
    [
      "a filter that sorts",
      filterOf("params[:routes].sort_by! { |r| r[:cost] }", "after"),
      { carrier: 1, backup: 0, pbx: 0 },
    ],
    ["an order by field", "route_order :route_field_name => :cost", { carrier: 1, backup: 0, pbx: 0 }],
    ["an order by proc", "route_order :proc => proc { |all| all.reverse }", { carrier: 2, backup: 1, pbx: 0 }],
  ])("are the same for every draw after %s", async (_what, body, tiers) => {
    const decide = await running(body, { routes }, { rules: NAP_REMAP });
    for (let draw = 0; draw < 20; draw++) {
      const { attempts } = await decide("1", { isOffline: true });
      expect(Object.fromEntries(attempts.map(({ call, tier }) => [call.nap, tier]))).toEqual(tiers);
    }
  });

  it("let replay tell a real change from another draw", async () => {
    const api = await startProvisioned();
    await api.ok("put", CONFIG, { routes });
    await api.activate();
    const moved = filterOf('params[:routes].select! { |r| r[:name] == "b" } if call[:called] == "7"', "after");
    await api.ok("put", CONFIG, withScript(scriptOf(moved), { routes }));
    const calls = Array.from({ length: 50 }, (_, at) => ({ nap: "pbx", called: String(at) }));
    expect(await api.ok("post", `${CONFIG}/replay`, { calls })).toMatchObject({
      replayed: 50,
      changed: 1,
      changes: [{ kind: "moved", after: { naps: ["backup"] } }],
    });
  });

  it("let a route test see a tie", async () => {
    const route_tests = { t: { call_params: { nap: "pbx" }, expect: { nap: "carrier" } } };
    const { errors } = await faultsOf(withScript(scriptOf(), { routes, route_tests }));
    expect(errors).toEqual([expect.stringContaining("could come first")]);
  });
});

it("has all local time in time_zone", async () => {
  const expected = {
    "Time.new.hour": "21",
    "Time.now.utc.localtime.hour": "21",
    "Time.now.utc.getlocal.hour": "21",
    "Date.today": "2026-01-05",
    "DateTime.now.hour": "21",
    "Time.at(0)": "1969-12-31 19:00:00 -0500",
    "Time.at(0, in: 'UTC')": "1970-01-01 00:00:00 UTC",
    "Time.local(2026, 7, 1, 9)": "2026-07-01 09:00:00 -0400",
    "Time.mktime(2026, 3, 8, 2, 30)": "2026-03-08 03:30:00 -0400",
    "Time.new(2026, 3, 8, 4)": "2026-03-08 04:00:00 -0400",
    "Time.new(2026, 1, 1, 0, 0, 0, '+02:00')": "2026-01-01 00:00:00 +0200",
    "Time.parse('2026-01-05 08:00')": "2026-01-05 08:00:00 -0500",
  };
  const body = filterOf(
    Object.keys(expected)
      .map((code) => `puts((${code}).to_s)`)
      .join("\n"),
  );
  const decide = await running(body, { settings: { time_zone: "America/New_York" } }, { head: "require 'time'" });
  const { output, fault } = await decide("1", { time: Date.UTC(2026, 0, 6, 2) });
  expect([fault, output]).toEqual([undefined, Object.values(expected)]);
});

describe("a machine that is used again", () => {
  const counting = (mark) =>
    scriptOf(filterOf("$calls += 1; puts [$calls, $marks, params[:routes].size].inspect"), {
      head: `$calls = 0; ($marks ||= []) << "${mark}"`,
    });
  const planWith = (mark, count) => {
    const route = (at) => [`r${at}`, to("carrier", {}, { called: at % 2 ? "1" : "2" })];
    const routes = Object.fromEntries(Array.from({ length: count }, (_, at) => route(at)));
    return planOf([THREE_NAPS, withScript(counting(mark), { routes })]);
  };
  async function twoCalls(plan, routing = plan.routing) {
    const router = await openRouter(routing, []);
    const call = { nap: "pbx", called: "1", calling: "" };
    const decide = () => router.decide({ call, params: {}, time: 0, naps: assumedStatus(plan), random: () => 0.5 });
    const decisions = [await decide(), await decide()];
    router.close();
    return decisions;
  }

  it("has nothing of the last script, and goes on from a loaded one as if it had loaded it", async () => {
    const first = planWith("first", 4);
    const fresh = await twoCalls(first);
    expect(fresh.map(({ output, attempts }) => [output, attempts.length])).toEqual([
      [['[1, ["first"], 4]'], 2],
      [['[2, ["first"], 4]'], 2],
    ]);
    expect(await twoCalls(first)).toEqual(fresh);
    expect((await twoCalls(planWith("second", 6)))[0].output).toEqual(['[1, ["second"], 6]']);
    // Without its routes and its script, it can only go on from what was loaded.
    const { ruby } = first.routing;
    const bare = { ...first.routing, routes: [], ruby: { ...ruby, scripts: { [ruby.main]: "" } } };
    loadedScripts.set(bare, loadedScripts.get(first.routing));
    expect(await twoCalls(first, bare)).toEqual(fresh);
  });
});
