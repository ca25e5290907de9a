import { describe, expect, it } from "@jest/globals";
import { Lab, startLab, withGateway, withNap, withProfile } from "../support/lab.js";
import { ANSWER } from "../support/peer.js";

/** A lab whose routing runs `filter`. */
function labWith(filter, ...bodies) {
  const lab = new Lab();
  lab.filters = [{ name: "test", ...filter }];
  return lab.start(withGateway({ filters: ["test"] }), ...bodies);
}

const RICH = {
  from: '"Zo\xc3\xab" <sip:+1555;cpc=payphone;isub=12@pbx.example;user=phone>;x=1',
  uri: "sip:777;npdi;rn=+1-973@gw.example;user=phone",
  headers: {
    "P-Asserted-Identity": '"Real" <sip:+1666@pbx.example;oli=27>',
    Diversion: [
      "<sip:222@pbx.example>;reason=user-busy;counter=1",
      "<sip:111@pbx.example>;reason=unconditional;privacy=full",
    ],
    "User-to-User": "00ff;encoding=hex",
    "Resource-Priority": "q735.1",
    "X-Account": "42",
  },
};

describe("call parameters", () => {
  it("are read from the INVITE", async () => {
    const lab = await startLab(withProfile({ forward_custom_headers: true }));
    lab.pbx.dial("5550100", RICH);
    expect(lab.recorded[0]).toMatchObject({
      called: "5550100",
      calling: "+1555",
      calling_display: "Zoë",
      calling_category: "payphone",
      calling_isub: "12",
      calling_parameters: { uri_param: "user=phone", header_param: "x=1" },
      private_address: "+1666",
      private_display: "Real",
      oli: "27",
      ported_number: "+1973",
      npdi: true,
      redirecting_number: "222",
      redirecting_number_reason: "busy",
      original_called_number: "111",
      original_called_number_presentation: "restricted",
      mlpp_precedence_level: "flash",
      sip_header: "X-Account:42",
      sip_remote_port: 6001,
    });
  });

  it("go out again, without the caller's hosts, parameters or unknown headers", async () => {
    const lab = await startLab();
    lab.pbx.dial("5550100", RICH);
    const invite = lab.carrier.take("INVITE");
    expect(invite.uri).toBe("sip:5550100;npdi;rn=+1973@127.0.0.1:6002;user=phone");
    expect(invite.from).toContain(
      '"Zo\xc3\xab" <sip:+1555;isub=12;cpc=payphone;oli=27@127.0.0.1:5060;user=phone>;tag=',
    );
    expect(invite.get("p-asserted-identity")).toBe('"Real" <sip:+1666;cpc=payphone;oli=27@127.0.0.1:5060;user=phone>');
    expect(invite.all("diversion")).toEqual([
      "<sip:222@127.0.0.1:5060>;reason=user-busy;counter=1",
      "<sip:111@127.0.0.1:5060>;reason=unconditional;privacy=full",
    ]);
    expect([invite.get("user-to-user"), invite.get("resource-priority")]).toEqual(["00ff;encoding=hex", "q735.1"]);
    expect(invite.text).not.toMatch(/example|x=1|X-Account|6001/);
  });

  it("keep the caller's domain and parameters on a route that says so", async () => {
    const columns = { forward_sip_domain: "true", forward_sip_parameters: "true" };
    const lab = await startLab(withGateway({ filters: ["forward_sip_domain"] }), {
      routes: { out: { custom_attributes: columns } },
    });
    lab.pbx.dial("1", { from: "<sip:2@pbx.example;a=b>;x=1" });
    expect(lab.carrier.take("INVITE").from).toMatch(/^<sip:2@pbx.example;a=b>;x=1;tag=\w+$/);
  });

  it("leave out Diversion and User-to-User where the gateway says so", async () => {
    const lab = await startLab(withGateway({ forward_redirecting_number: false, forward_uui: false }));
    lab.pbx.dial("1", RICH);
    expect(lab.carrier.take("INVITE").text).not.toMatch(/Diversion|User-to-User/);
  });

  it.each([
    ["P-Asserted-Identity", /P-Asserted-Identity: <sip:555@.*\r\nPrivacy: id/],
    ["Remote-Party-Id", /Remote-Party-ID: <sip:555@.*privacy=full/],
    ["None", /^(?![^]*sip:555@)[^]*Privacy: id/],
  ])("hide a restricted caller, asserting it by %s", async (privacy_type, pattern) => {
    const lab = await startLab(withNap("carrier", { advanced_parameters: { privacy_type } }));
    lab.pbx.dial("1", { from: '"Ann" <sip:555@h>', headers: { Privacy: "id" } });
    const invite = lab.carrier.take("INVITE");
    expect(invite.from).toMatch(/^"Anonymous" <sip:anonymous@anonymous.invalid>/);
    expect(invite.text).toMatch(pattern);
  });

  it("take no asserted identity from an untrusted NAP", async () => {
    const lab = await startLab(withNap("pbx", { advanced_parameters: { privacy_type: "None" } }));
    lab.pbx.dial("1", { headers: { "P-Asserted-Identity": "<sip:999@h>", "Remote-Party-ID": "<sip:999@h>" } });
    expect(lab.carrier.take("INVITE").text).not.toContain("sip:999@");
  });

  it("can forward the Request-URI and add headers", async () => {
    const lab = await labWith({
      afterRemap: ({ call }) => Object.assign(call, { request_uri_forward_enabled: "1", sip_header: { "X-A": "1" } }),
    });
    lab.pbx.dial("1", { uri: "sip:9@far.example;x=y" });
    const invite = lab.carrier.take("INVITE");
    expect([invite.uri, invite.get("x-a")]).toEqual(["sip:9@far.example;x=y", "1"]);
  });

  it("give a forwarded Request-URI the call's sip_scheme", async () => {
    const lab = await labWith({
      afterRemap: ({ call }) => Object.assign(call, { request_uri_forward_enabled: true, sip_scheme: "sip" }),
    });
    lab.pbx.dial("1", { uri: "sips:9@far.example" });
    expect(lab.carrier.take("INVITE").uri).toBe("sip:9@far.example");
  });

  it("show an untrusted NAP no diverting number that is withheld", async () => {
    const lab = await startLab(withNap("carrier", { advanced_parameters: { privacy_type: "None" } }));
    lab.pbx.dial("1", RICH);
    expect(lab.carrier.take("INVITE").all("diversion")).toEqual([
      expect.stringContaining("<sip:222@"),
      "<sip:anonymous@anonymous.invalid>;reason=unconditional;privacy=full",
    ]);
  });

  it("never let a value add a header", async () => {
    const evil = 'a">\r\nEvil: 1\r\n\r\n';
    const lab = await labWith({
      afterRemap({ call }, routing) {
        const keys = `called calling calling_display calling_host called_host private_address private_display private_host oli calling_category
          called_isub ported_number spid redirecting_number redirecting_number_reason request_uri`;
        for (const key of keys.split(/\s+/)) call[key] = evil;
        for (const key of ["calling", "called", "contact"])
          call[`${key}_parameters`] = { user_param: evil, uri_param: evil, header_param: evil };
        Object.assign(call, {
          request_uri_forward_enabled: true,
          sip_header: { "X-A": evil, [evil]: "1", v: "x", "Content-Length": "0" },
        });
        routing.setBridge({ uui: evil });
      },
    });
    lab.pbx.dial();
    const invite = lab.carrier.take("INVITE");
    expect([invite.get("evil"), invite.lines("via").length, invite.body.slice(0, 3)]).toEqual([undefined, 1, "v=0"]);
  });
});

describe("what routing can ask for", () => {
  it("answers 302 with params.terminate", async () => {
    const lab = await labWith({
      before(routing) {
        routing.params.terminate = {
          contacts: { list: [{ called_number: "9", priority: 500 }, { sip_uri: "sip:8@far.example" }] },
          sip_header: "X-Why:moved",
        };
        return { refuse: "302" };
      },
    });
    const response = lab.pbx.dial().take(302);
    expect([...response.all("contact"), response.get("x-why")]).toEqual([
      "<sip:9@127.0.0.1:5060;redirected>;q=0.5",
      "<sip:8@far.example>",
      "moved",
    ]);
  });

  it.each([
    [{ diversion: "not_allowed" }, "", 403],
    [{ diversion: "not_allowed", diversion_reason: ["no_reply"] }, "", 181],
    [{ diversion: "not_allowed", diversion_reason: ["busy"] }, "", 403],
    [{ diversion: "not_allowed_w_early_media" }, "", 181],
    [{ diversion: "not_allowed_w_early_media" }, ANSWER, 403],
  ])("applies %j to a forwarded call", async (bridge, body, status) => {
    const lab = await labWith({ before: (routing) => routing.setBridge(bridge) });
    lab.pbx.dial();
    lab.carrier.pickUp().respond(181, { body, headers: { Diversion: "<sip:1@h>;reason=user-busy" } });
    expect(lab.pbx.drain()).toEqual([status]);
  });

  it("can be cancelled while a look-up is under way", async () => {
    const lab = await labWith({
      before: (routing) => (routing.answer("http") ? undefined : { lookUp: { kind: "http", query: {} } }),
    });
    lab.pbx.dial().cancel();
    await lab.settle();
    expect([lab.pbx.drain(), lab.carrier.drain(), lab.leftovers()]).toEqual([[200, 487], [], 0]);
  });

  it("fails only its own call when a filter throws, and raises an alarm", async () => {
    const lab = await labWith({ before: ({ call }) => (call.called === "666" ? JSON.parse("{") : undefined) });
    lab.allowsErrors = true;
    lab.pbx.dial("666").take(503);
    lab.connect();
    expect(lab.status().conditions).toMatchObject([{ type: "script_failing" }]);
  });
});

it("gives a Ruby script the call's ids and the address of its audio", async () => {
  const content = `require 'base_routing'
class Reader < BaseRouting
  route_remap :call_field_name => :nap, :route_field_name => :remapped_nap
  before_filter :method => :show
  def show(params)
    puts params[:call].values_at(:leg_id, :session_id, :rtp_remote_addr, :rtp_remote_port).join(" ")
    params
  end
end
@@routing = Reader.new
def init_routes(routes) @@routing.init routes end
def route(call, nap_list) @@routing.route call, nap_list end
`;
  const lab = await startLab(
    { routing_scripts: { "reader.rb": { content } } },
    withGateway({ routing_script: "reader.rb" }),
  );
  lab.pbx.dial();
  await lab.carrier.nextCall();
  const [{ id, legs }] = lab.gateway.calls;
  expect(lab.logged.map((line) => line.message)).toContain(`Script: ${legs[0].id} ${id} 127.0.0.1 4000`);
});
