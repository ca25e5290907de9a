import { describe, expect, it } from "@jest/globals";
import { files, filterOf, napsOf, routerOf, scriptOf, shareOf, to, withScript } from "../support.js";

const using = (name, module, kind, body = "", more = {}) =>
  routerOf(
    withScript(
      scriptOf(`include ${module}; ${kind}_filter :method => :${name}\n${body}`, {
        head: `require '${name}' unless defined?(${module})`,
      }),
      more,
    ),
  );

/** A look-up service that gives `answers`, and keeps the questions. */
function answering(answers) {
  const asked = [];
  return { asked, lookUp: (question) => asked.push(question) && answers };
}

const LABELS = {
  ...files("routesets_digitmaps", { "map.csv": "called,calling,routeset_name\n44,,uk" }),
  nap_columns_values: { pbx: { routesets_digitmap: "map.csv" } },
  routes: { uk: to("carrier", {}, { routeset_name: "uk" }) },
};

describe("a standard filter, from Ruby", () => {
  it("refuses before matching", async () => {
    const decide = await using("black_white_listing", "BlackWhiteListing", "before", "", {
      ...files("custom_files", { "list.csv": "called,action,reason\n900,blacklist,603" }),
      settings: { black_white_list: "list.csv" },
    });
    expect([(await decide("9001")).reason, (await decide("8001")).reason]).toEqual(["603_decline", "ok"]);
  });

  it("labels the call as an earlier filter left it", async () => {
    const body = `${filterOf('call[:called].delete_prefix!("00")')} include LabelRouting; before_filter :method => :label_routing`;
    const decide = await routerOf(withScript(scriptOf(body, { head: "require 'label_routing'" }), LABELS));
    expect((await decide("00441")).attempts.map(({ call }) => call)).toEqual([
      { nap: "carrier", called: "441", calling: "" },
    ]);
    expect((await decide("00331")).reason).toBe("no_route");
  });

  it("drops routes, under its other name too", async () => {
    const script = scriptOf("include FilterRemoveLoop; after_filter :method => :remove_loop", {
      head: "require 'FilterRemoveLoop'",
    });
    expect(napsOf(await (await routerOf(withScript(script)))({ nap: "carrier" }))).toEqual(["backup"]);
  });

  it("draws routes anew", async () => {
    const nap_columns_values = { carrier: { group: "1", weight: "1" }, backup: { group: "1", weight: "3" } };
    const decide = await using("nap_group_weight_load_balancer", "NapGroupWeightLoadBalancer", "after", "", {
      nap_columns_values,
    });
    expect(await shareOf("backup", decide, 400)).toBeCloseTo(75, -1.2);
  });

  it("changes outgoing calls", async () => {
    const routes = { a: to("carrier", { remapped_called_noa: "international_number" }) };
    const decide = await using("noa_npi_remap", "NoaNpiRemap", "after_remap", "", { routes });
    expect((await decide("44")).attempts[0].call.called).toBe("+44");
  });

  it("asks its question, and runs its later steps by itself", async () => {
    const decide = await using("http_routing", "HttpRouting", "before");
    const service = answering({ http: { result: "ok", naps: ["backup"] } });
    expect(napsOf(await decide("1", service))).toEqual(["backup"]);
    expect(service.asked).toEqual([{ kind: "http", query: { nap: "pbx", called: "1", calling: "" } }]);
  });

  it("says so when it is attached too late to work", async () => {
    expect((await (await using("ruri", "Ruri", "after"))()).fault).toContain("ruri belongs in a before_filter");
  });
});

it("runs a standard script that a stored one derives from", async () => {
  const content = `require 'least_cost_routing'
    class Mine < LeastCostRouting; ${filterOf('call[:calling] = "7"')} end
    @@routing = Mine.new`;
  const routes = { a: to("carrier", { cost: "2", priority: "1" }), b: to("backup", { cost: "1" }) };
  const { attempts } = await (await routerOf(withScript(content, { routes })))();
  expect(attempts.map(({ call }) => `${call.calling}@${call.nap}`)).toEqual(["7@backup", "7@carrier"]);
});

it("runs the gateway's own filters around a script", async () => {
  const tag = { name: "tag", afterRemap: ({ call }) => void (call.calling_display = "tagged") };
  const settings = { filters: ["label_routing", "remove_loop", "tag"] };
  const decide = await routerOf(withScript(scriptOf(), { ...LABELS, settings }), [tag]);
  expect((await decide("441")).attempts).toMatchObject([{ call: { nap: "carrier", calling_display: "tagged" } }]);
  expect((await decide("331")).reason).toBe("no_route");
  expect((await decide({ nap: "carrier", called: "441" })).reason).toBe("no_route");
});

describe("RadiusAuthorization", () => {
  it("acts as the standard filter until a script says otherwise", async () => {
    const decide = await using("radius_authorization", "RadiusAuthorization", "before");
    const server = answering({ authorization: { result: "accept", "Session-Timeout": 90 } });
    expect(await decide({ called: "1", calling: "2" }, server)).toMatchObject({
      reason: "ok",
      params: { bridge: { maximum_call_duration: 90 } },
    });
    expect(server.asked).toEqual([
      { kind: "authorization", query: { "User-Name": "pbx", "Called-Station-Id": "1", "Calling-Station-Id": "2" } },
    ]);
    expect((await decide("1", answering({ authorization: { result: "reject" } }))).reason).toBe("call_rejected");
    expect((await decide("1")).reason).toBe("temporary_failure");
  });

  it("calls a script's hooks", async () => {
    const decide = await using(
      "radius_authorization",
      "RadiusAuthorization",
      "before",
      `def requires_radius_authorization?(params) = params[:call][:called] != "911"
      def fill_authorization_attributes(params, auth) = auth[:"User-Name"] = "lab"
      def on_radius_authorization_accept(params, auth) = params[:call][:called] = auth[:"h323-ivr-in"]
      def on_radius_authorization_reject(params, auth) = raise(RoutingException, "402_payment_required")
      def on_radius_authorization_timeout(params, auth) = log_trace(:always, "unchecked")`,
    );
    const server = answering({ authorization: { result: "accept", "h323-ivr-in": "77" } });
    expect((await decide("1", server)).attempts[0].call.called).toBe("77");
    expect((await decide("911", server)).attempts[0].call.called).toBe("911");
    expect(server.asked).toEqual([{ kind: "authorization", query: { "User-Name": "lab" } }]);
    expect((await decide("1", answering({ authorization: { result: "reject" } }))).reason).toBe("402_payment_required");
    expect(await decide("1")).toMatchObject({ reason: "ok", output: ["unchecked"] });
  });
});

describe("ENUM", () => {
  const routes = { dns: to("Registered or DNS users") };
  const found = (nap, nap_proxy_port) => ({ nap, nap_proxy_ip: "127.0.0.1", nap_proxy_port, transport: "UDP" });
  const answers = {
    enum_query: { result: "ok", responses_list: [{ order: "1", preference: "1", uri: "!^.*$!sip:777@example.com!" }] },
    dns_query: { responses_list: [found("backup", "5081"), found("carrier", "5080")] },
  };
  const places = ({ attempts }) => attempts.map(({ call }) => `${call.called}@${call.nap}:${call.nap_proxy_port}`);

  it("runs a script again with the answer to its own question, and with dynamic routes", async () => {
    const body = `${filterOf(`unless params[:enum_query]
        params[:enum_query] = { :fqdn => "1.e164.arpa", :dns_query => true, :add_dynamic_routes => true }
        raise RoutingException, :enum_query_required
      end
      puts params[:enum_query][:responses_list][0][:order], params[:dns_query][:responses_list].size`)}
      route_remap :call_field_name => :nap_proxy_port, :route_field_name => :remapped_nap_proxy_port`;
    const server = answering(answers);
    const dns_groups = { dns: { servers: ["127.0.0.1:5353"] } };
    const decision = await (await routerOf(withScript(scriptOf(body), { routes, dns_groups })))("1", server);
    expect(server.asked).toEqual([
      { kind: "enum_query", query: { fqdn: "1.e164.arpa", dns_query: true, add_dynamic_routes: true } },
    ]);
    expect([decision.output, places(decision)]).toEqual([
      ["1", "2"],
      ["1@backup:5081", "1@carrier:5080"],
    ]);
  });

  it("is asked by EnumCalledRemap", async () => {
    const settings = { enum: { dns_group: "dns", dns_query: true, add_dynamic_routes: true } };
    const dns_groups = { dns: { servers: ["127.0.0.1:5353"] } };
    const decide = await using("enum_called_remap", "EnumCalledRemap", "before", "", { routes, settings, dns_groups });
    const server = answering(answers);
    expect(places(await decide("12", server))).toEqual(["777@backup:5081", "777@carrier:5080"]);
    expect(server.asked).toMatchObject([{ query: { fqdn: "2.1.e164.arpa" } }]);
  });
});
