/** What a script that comes from the vendor's product leans on. Each test loads one script, for many cases. */
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { describe, expect, it } from "@jest/globals";
import { STANDARD_SCRIPTS } from "../../schemas/gateway.js";
import { packageFile } from "../../src/util/package.js";
import { evaluatingLab, evaluatingRouter } from "../routing/ruby/evaluating.js";
import { filterOf, gateway, napsOf, routerOf, scriptOf, shareOf, to, withScript } from "../routing/support.js";
import { startProvisioned } from "../support/api.js";
import { withNap } from "../support/lab.js";
import { defer } from "../support/resources.js";
import { faultsOf, simulatorOf } from "../support/tree.js";

describe("vendor_script_values", () => {
  it("changes nothing while it is off, and then warns of each key that would differ", async () => {
    const code = `p params[:contacts], call[:sip_header]["X-Acct"], params[:bridge][:uui], call[:called_noa]
      call[:calling_subscriber] = "1" # call[:request_uri]
      params[:bridge][:max_duration] = 60`;
    const body = withScript(scriptOf(filterOf(code) + filterOf('call[:calling] = "7"', "after_remap")), {
      routing_scripts: { "old.rb": { content: "case 1\nwhen 1: 2\nend" } },
    });
    const inText = [
      expect.stringMatching(/old.rb:2: syntax error.*write "then" in place of the colon. No script requires it/),
      ...["contacts", "sip_header", "uui"].map((key) => expect.stringMatching(`:${key}.*set vendor_script_values`)),
      expect.stringContaining("call[:called_noa] has no place in SIP"),
    ];
    expect(await faultsOf(body)).toEqual({ errors: [], warnings: inText });
    const params = { bridge: { uui: "4869;encoding=hex" } };
    const { output, warnings } = await simulatorOf(body)({ called: "1", sip_header: "X-Acct:42" }, { params });
    expect(output).toEqual(["nil", '"X-Acct"', '"4869;encoding=hex"', "nil"]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining("bridge[:max_duration] is set, but the gateway does not read it"),
      expect.stringContaining("call[:calling] is set too late"),
      ...inText,
    ]);
  });

  it("does not make a standard filter take a new call for a redirection, and trust its npdi", async () => {
    const run = await evaluatingRouter({
      head: "require 'enum_called_remap'",
      body: "include EnumCalledRemap; before_filter :method => :enum_called_remap",
      dns_groups: { only: { servers: ["127.0.0.1:5353"] } },
    });
    const call = { called: "5550100", npdi: true, ported_number: "1" };
    const params = { bridge: { uui: "00ff;encoding=hex" } };
    const decision = await run("p bridge[:uui].bytes, params[:contacts][:index]", { call, params });
    expect(decision.output).toEqual(["[0, 255]", '"0"']);
    expect(decision.params).toEqual({ ...params, enum_query: { result: "timeout", add_dynamic_routes: false } });
    expect(decision.attempts[0].call).not.toHaveProperty("ported_number");
  });
});

it("times a NAP's polls and its registration", async () => {
  const registration_parameters = { register_to_proxy: true, address_to_register: "gw@carrier.test" };
  const lab = await evaluatingLab({}, withNap("backup", { poll_remote_proxy: true, registration_parameters }));
  const times = async () => {
    const code = `puts %w[since_polling available_seconds unavailable_seconds].map { |span| naps[:backup][:"availability_detection_struct_time_#{span}"] } +
      %w[since_refresh registered_seconds not_registered_seconds].map { |span| naps[:backup][:"registration_struct_time_#{span}"] }`;
    return (await lab.run(code)).output.map(Number);
  };
  const answer = (method, status) => {
    const request = lab.backup.inbox.findLast((message) => message.method === method);
    lab.backup.party().respond(status, { to: request, headers: { Contact: request.get("contact") } });
  };
  lab.advance(1000);
  answer("REGISTER", 200);
  lab.advance(1000);
  expect(await times()).toEqual([2, 2, 0, 1, 1, 0]);
  lab.advance(40_000);
  const [, available, unavailable, ...others] = await times();
  expect([available, unavailable > 0 && unavailable < 40, others]).toEqual([0, true, [41, 41, 0]]);
});

describe("Ruby 1.8", () => {
  it("has the methods that were removed, and modern code means what it did", async () => {
    const run = await evaluatingRouter({ head: "require 'jcode'; require 'rubygems'" });
    for (const [code, value] of Object.entries({
      'all = []; "a\\nb".each { |line| all << line }; all': ["a\n", "b"],
      '["a\\nb".to_a, "a\\nb".map { |line| line.chomp }, "a\\nb".grep(/b/)]': [["a\n", "b"], ["a", "b"], ["b"]],
      "[{ :a => 1 }.index(1), { :a => 1 }.indexes(:a)]": ["a", [1]],
      "[[1, nil].nitems, [7].choice, [7, 8].indices(1), [7].enum_with_index.to_a]": [1, 7, [8], [[7, 0]]],
      '[File.exists?("none"), "a".untaint, TRUE, 1.is_a?(Fixnum)]': [false, "a", true, true],
      '[Array("a\\nb"), [*""], "a".respond_to?(:each)]': [["a\nb"], [""], false],
    }))
      expect([code, (await run(`puts((${code}).to_json)`)).output]).toEqual([code, [JSON.stringify(value)]]);
    expect((await run('"a".type')).fault).toContain("write class in its place");
    expect((await run('"a".nothing')).fault).toContain("undefined method 'nothing' for an instance of String");
  });

  it("names the modern form of old syntax", async () => {
    const advice = {
      "if x == 1: y end": 'write "then"',
      "while x > 1: y end": 'write "do"',
      'x = {:announcement_tone, "a.wav"}': "{ key => value }",
      'puts ("a", "b")': "leave out the space",
      "[1].each { |@x| }": "a local parameter",
      "[1].each { retry }": "only in a rescue clause",
      "x = = 1": "syntax error: [^;]*$",
    };
    const routing_scripts = Object.fromEntries(Object.keys(advice).map((content, at) => [`s${at}.rb`, { content }]));
    expect(await faultsOf(withScript(scriptOf(), { routing_scripts }))).toEqual({
      errors: [],
      warnings: Object.values(advice).map((text) => expect.stringMatching(text.replace("{", "\\{"))),
    });
  });
});

describe("the standard scripts", () => {
  const table = {
    routes: {
      a: to("carrier", { priority: "1", prio: "3", cost: "0.5" }, { called: "/^5/", remapped_called: "/^5/6/" }),
      b: to(
        "backup",
        { priority: "2", prio: "1", cost: "1", remapped_private_address: "9" },
        { remapped_calling: "8" },
      ),
      c: to("pbx", { priority: "2", prio: "1", cost: "0.2", weight: "3" }, { nap: "pbx" }),
      d: to("carrier", { private_address: "/^7/" }, { calling: "/^1/" }),
    },
    nap_columns_values: {
      carrier: { prio: "2", percent_target: "75", asr_threshhold: "40" },
      backup: { prio: "1", percent_target: "25" },
    },
  };
  const asr = (name, percent) => ({ name, asr_statistics_struct_global_asr_percent: percent });
  const down = (...names) => ({ nap_list: names.map((name) => ({ name, availability_percent: 0 })) });
  const CALLS = [
    ["555"],
    ["1"],
    [{ nap: "carrier", called: "5" }],
    [{ called: "1", calling: "1", private_address: "70" }],
    [{ called: "5", sip_scheme: "sips" }],
    ["5", down("backup")],
    ["5", down("backup", "carrier", "pbx")],
    ["5", { nap_list: [asr("carrier", 39), asr("backup", 60)] }],
    ["5", { nap_list: [asr("carrier", 90), asr("backup", 60), asr("pbx", 70)] }],
  ];

  /** All but the draw among equals. */
  async function outcomes(decide) {
    const all = [];
    for (const [call, more] of CALLS) {
      const { reason, attempts, warnings } = await decide(call, { ...more, isOffline: true });
      const byRoute = Object.fromEntries(
        attempts
          .toSorted((a, b) => a.route.name.localeCompare(b.route.name))
          .map(({ route, call: sent, tier }) => [route.name, { sent, tier }]),
      );
      all.push({ reason, byRoute, warnings });
    }
    return all;
  }

  it("differ on these calls", async () => {
    const seen = new Set();
    for (const routing_script of STANDARD_SCRIPTS)
      seen.add(JSON.stringify(await outcomes(await routerOf([table, gateway({ routing_script })]))));
    expect(seen.size).toBe(STANDARD_SCRIPTS.length);
  });

  it.each(STANDARD_SCRIPTS)("include %s as Ruby, which routes as its built-in twin", async (script) => {
    const content = readFileSync(packageFile("ruby", "standard", `${script}.rb`), "utf8");
    const builtIn = await routerOf([table, gateway({ routing_script: script })]);
    const ruby = await routerOf(withScript(content, table));
    expect(await outcomes(ruby)).toEqual(await outcomes(builtIn));
    const share = await shareOf("backup", () => builtIn("555"));
    expect(await shareOf("backup", () => ruby("555"), 200)).toBeCloseTo(share, -1.3);
  });

  it("can be read over the API", async () => {
    const api = await startProvisioned();
    expect(await api.ok("get", "/standard_scripts/asr_routing")).toEqual({
      name: "asr_routing.rb",
      content: readFileSync(packageFile("ruby", "standard", "asr_routing.rb"), "utf8"),
    });
    await expect(api.ok("get", "/standard_scripts/asr_ruting")).rejects.toThrow("asr_routing");
  });

  it("and filters are known by the vendor's names", async () => {
    const filtered = (...filters) => routerOf([table, gateway({ routing_script: "route_priority_routing", filters })]);
    expect(napsOf(await (await filtered("FilterRemoveLoop.rb"))("5"))).toEqual(["backup", "carrier"]);
    expect(napsOf(await (await filtered("priority_and_weight_load_balancer"))("5"))[0]).toBe("carrier");
    expect((await (await filtered("sips_routing.rb"))({ called: "5", sip_scheme: "sips" })).attempts).toEqual([]);

    const run = await evaluatingRouter({
      head: "require 'simple_routing_sbc'; require 'sips_routing'; require 'priority_and_weight_load_balancer'",
      body: `include PriorityAndWeightLoadBalancer; after_filter :method => :priority_and_weight_load_balancer
        include SipsRouting; after_remap_filter :method => :sips_routing, :forwarding_rules => [
          { :incoming_call_matching => { :scheme => :sips, :sip_transport_type => :tls } },
          { :incoming_call_matching => { :scheme => :sips, :sip_transport_type => :any },
            :outgoing_call_options => { :allow_unsecure_nap => true, :colour => :red } }]`,
    });
    const call = { sip_scheme: "sips" };
    expect(await run("", { call })).toMatchObject({
      attempts: [{ call: { sip_scheme: "sip" } }],
      warnings: [expect.stringContaining("does not know :colour")],
    });
    expect((await run("naps[:pbx][:sip_transport_type] = 'TLS'", { call })).reason).toBe("no_circuit_available");
  });
});

describe("a script's HTTP query", () => {
  async function service() {
    const requests = [];
    const server = createServer(async (request, response) => {
      const { method, url, headers } = request;
      requests.push({ method, url, headers, body: Buffer.concat(await request.toArray()).toString() });
      const status = Number(/\/(\d{3})$/.exec(url)?.[1] ?? 200);
      response.writeHead(status, { Location: "/private" });
      response.end(url.endsWith("long") ? "x".repeat(70_000) : '{"called":"777"}');
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    defer(() => void server.close().closeAllConnections());
    return { requests, origin: `http://127.0.0.1:${server.address().port}` };
  }

  const asking = (query) => `unless params[:http_query]
      params[:http_query] = { ${query} }
      raise RoutingException, :http_query_required
    end
    answer = params[:http_query]
    call[:called] = answer[:json][:called] if answer[:result] == "ok"
    puts answer.values_at(:result, :status, :problem).compact.join(" ")`;

  it("goes only where the configuration allows", async () => {
    const allowed = await service();
    const other = await service();
    const url = `${allowed.origin}/lnp`;
    const http_query = { allowed_urls: [url], authorization: "Bearer s3cret", timeout: "30 seconds" };
    const lab = await evaluatingLab({ settings: { http_query } });

    const found = await lab.run(asking(`:url => "${url}?n=#{call[:called]}", :headers => { "X-A" => 1 }`));
    expect([found.output, found.invite.uri]).toEqual([["ok 200"], "sip:777@127.0.0.1:6002"]);
    await lab.run(asking(`:url => "${url}/a", :body => { :n => 1 }, :headers => { :Authorization => "mine" }`));
    expect(allowed.requests.splice(0)).toMatchObject([
      { method: "GET", url: "/lnp?n=5550100", headers: { "x-a": "1", authorization: "Bearer s3cret" } },
      { method: "POST", body: '{"n":1}', headers: { "content-type": "application/json", authorization: "mine" } },
    ]);

    const outcome = async (query) => (await lab.run(asking(query))).output[0];
    const alarms = () => lab.status().conditions.filter(({ type }) => type === "look_up_failing");
    expect([await outcome(`:url => "${url}/404"`), alarms()]).toEqual(["error 404 it answered 404 Not Found", []]);
    expect(await outcome(`:url => "${url}/302"`)).toBe("error 302 it answered 302 Found");
    expect(await outcome(`:url => "${url}/long"`)).toBe("error its reply is longer than 64 KiB");
    expect(allowed.requests.splice(0)).toHaveLength(3);

    const outside = [
      `${other.origin}/lnp`,
      `${url}x`,
      `${url}/../private`,
      `${url}/..%2fprivate`,
      `${url}/..;/private`,
    ];
    for (const [query, problem] of [
      ...outside.map((each) => [`:url => "${each}"`, "is not within http_query.allowed_urls"]),
      [`:url => "${url.replace("//", "//a:b@")}"`, "has a user or a password"],
      [`:url => "lnp"`, "is not an http or https URL"],
      [`:uri => "${url}"`, 'did you mean "url"'],
      [`:url => "${url}", :method => :trace`, "its :method is not one of"],
      [`:url => "${url}", :method => :get, :body => "a"`, "a GET cannot have a :body"],
      [`:url => "${url}", :headers => { "Host" => "a.test" }`, 'cannot set the header "host"'],
      [`:url => "${url}", :headers => { "X-A" => "1\\nX-B: 2" }`, "is not printable ASCII"],
    ])
      expect([query, await outcome(query)]).toEqual([query, expect.stringContaining(problem)]);
    expect([allowed.requests, other.requests, alarms().length]).toEqual([[], [], 1]);
    expect(JSON.stringify(lab.logged)).not.toContain("s3cret");
  });

  it("is judged by simulate, which sends nothing", async () => {
    const { origin, requests } = await service();
    const script = scriptOf(filterOf(asking(`:url => "${origin}/#{call[:called]}"`)));
    const simulate = simulatorOf(withScript(script, { settings: { http_query: { allowed_urls: [`${origin}/1`] } } }));
    expect(await simulate("1")).toMatchObject({ output: ["timeout"], warnings: undefined });
    expect((await simulate("2")).warnings).toEqual([
      { path: "", message: expect.stringContaining("would not be sent") },
    ]);
    expect(requests).toEqual([]);
  });
});

it("refuses a look-up that has nowhere to go", async () => {
  const raising = (reason, more) => withScript(scriptOf(filterOf(`raise RoutingException, :${reason}`)), more);
  const group = { servers: ["127.0.0.1:5353"] };
  for (const [body, error] of [
    [raising("enum_query_required"), "add one to dns_groups"],
    [raising("enum_query_required", { dns_groups: { a: group, b: group } }), "set enum.dns_group"],
    [raising("http_query_required"), "http_query.allowed_urls is empty"],
    [raising("user_busy", { settings: { http_query: { allowed_urls: ["http://127.0.0.1/*"] } } }), "or a wildcard"],
  ])
    expect((await faultsOf(body)).errors).toEqual([expect.stringContaining(error)]);
  const unused = await faultsOf(gateway({ http_query: { allowed_urls: ["http://127.0.0.1/"] } }));
  expect(unused.warnings).toContainEqual(expect.stringContaining("no effect without a Ruby script"));
});
