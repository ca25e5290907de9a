/** The tutorial, the guides and the recipes do what they say. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createServer } from "node:tls";
import { describe, expect, it } from "@jest/globals";
import { parse } from "yaml";
import { readSource } from "../../src/documents/source.js";
import { cli } from "../cli/run.js";
import { certificateFor } from "../support/certificates.js";
import { textOfExample } from "../support/manual.js";
import { ANSWER } from "../support/peer.js";
import { launchServer } from "../support/processes.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { streamPeer, udpPeer } from "../support/sockets.js";
import { guide, recipes, starterWith } from "../support/starter.js";
import { edit, fits, follow, shellIn } from "../support/transcript.js";
import { simulatorOf } from "../support/tree.js";

/** Runs the tutorial's command for a gateway, but on a free port. */
async function dryGateway() {
  const { bash } = shellIn(temporaryDirectory(), { TRUNKLINE_PORT: "0" });
  bash.child.stdin.write(textOfExample("tutorial.md", "2. Start a gateway", "sh"));
  const [, url] = await bash.waitFor(/listening on (http:[^"\s]+)/);
  await eventually(async () => expect((await fetch(`${url}/health/ready`)).status).toBe(200));
  return url;
}

/** Expects a command to print what a guide shows for it. */
function expectShown(name, command, printed) {
  const shown = guide(name).find(({ text }) => text.startsWith(`$ trunkline ${command}`));
  const output = shown.text.replace(/.*\n/, "");
  expect(fits(output, printed) ? output : printed).toBe(output);
}

it("the tutorial prints what it shows, and fails only at its slip", async () => {
  const home = temporaryDirectory();
  const url = await dryGateway();
  const adapt = (text) => text.replaceAll("http://127.0.0.1:12358", url);
  const failed = await follow("tutorial.md", { ...shellIn(home), source: join(home, "gateway"), adapt });
  expect(failed).toEqual([
    ["trunkline check .", 1],
    ["trunkline plan .", 2],
    ["trunkline plan .", 2],
  ]);
});

it("the guide to users and tokens prints what it shows", async () => {
  const env = { TRUNKLINE_URL: await dryGateway(), TRUNKLINE_PASSWORD: "change-me" };
  const failed = await follow("guides/users-and-tokens.md", shellIn(temporaryDirectory(), env));
  expect(failed.map(([command]) => command)).toEqual([
    expect.stringContaining("USER=noc"),
    expect.stringContaining("TOKEN=$TOKEN"),
  ]);
});

it("the workflow of the guide to staging applies that gateway's addresses to it", async () => {
  const url = await dryGateway();
  const adapt = (block) => ({ ...block, text: block.text.replace("https://staging.example:12358", url) });
  const blocks = guide("staging-and-production").map(adapt);
  const source = await starterWith([blocks]);
  const workflow = join(source, ".github/workflows/gateway.yml");
  for (const { text } of blocks.filter(({ language }) => language === "diff")) edit(workflow, text);
  const { env, jobs } = parse(readFileSync(workflow, "utf8"));
  const step = jobs[jobs.apply.needs].steps.at(-1);
  const login = { TRUNKLINE_PASSWORD: "change-me" };
  const { type } = shellIn(source, { ...env, ...step.env, TRUNKLINE_TOKEN: undefined, ...login });
  expect(await type(step.run)).toMatchObject({ code: 0 });
  const { stdout } = await cli(["get", "/configurations/config_1/naps/carrier_a", "--url", url], { env: login });
  expect(JSON.parse(stdout).sip_cfg.proxy_address).toBe("192.0.2.111");
  expect(await cli(["check", source])).toMatchObject({ code: 1, stderr: expect.stringContaining("PBX_ADDRESS") });
});

describe("the recipes and the guides in one source", () => {
  const GUIDES = ["going-live", "registering-trunk", "staging-and-production"];

  /** Checks it, which runs the route tests of each recipe. Resolves to a function that simulates a call from the PBX. */
  async function together(guides, without) {
    const { cert, key } = certificateFor();
    const chosen = recipes().filter(([title]) => !without.test(title));
    expect(chosen).toHaveLength(recipes().length - 1);
    const parts = [...guides.map(guide), ...chosen.map(([, blocks]) => blocks)];
    const source = await starterWith(parts, { certificate: cert });
    const env = {
      SIP_PRIVATE_KEY: key,
      CARRIER_A_PASSWORD: "secret",
      PBX_ADDRESS: "192.0.2.110",
      CARRIER_A_ADDRESS: "192.0.2.111",
    };
    const { code, stdout, stderr } = await cli(["check", source], { env });
    const faults = stderr.split("\n").filter((line) => line !== "" && !/warning: route_rules.*prove/.test(line));
    expect([code, faults]).toEqual([0, []]);
    const tests = parts.flat().flatMap(({ text }) => text.match(/^ +expect:/gm) ?? []);
    expect(stdout).toContain(`${7 + tests.length} route tests`);
    return simulatorOf({ ...readSource(source, { environment: env }).body, name: "lab" });
  }

  it("keep their effects with rate decks and Ruby", async () => {
    const simulate = await together([...GUIDES, "billing"], /by the hour/);
    const { attempts, price } = await simulate({ called: "914155550123", calling: "101" });
    expect(price).toMatchObject({ rate: "0.02" });
    expect(attempts.map(({ nap, cost }) => [nap, cost?.rate])).toEqual([
      ["carrier_a", "0.006"],
      ["carrier_b", "0.008"],
      ["backup", undefined],
    ]);
    expect(attempts[0]).toMatchObject({ called: "+14155550123", calling: "+12025550101" });
  });

  it("keep their effects with costs by the hour", async () => {
    const simulate = await together(GUIDES, /Ruby/);
    const first = { germany_a: 0, germany_b: 0 };
    for (let seed = 1; seed <= 200; seed++) first[(await simulate("9011493023125000", { seed })).attempts[0].route]++;
    expect(first).toEqual({ germany_a: expect.closeTo(150, -1.5), germany_b: expect.closeTo(50, -1.5) });
  });
});

it("a gateway that went live by the guides registers, hides the PBX, uses TLS and bills", async () => {
  const { cert, key, certFile, keyFile } = certificateFor();
  const ports = {};
  for (const name of ["first", "inside", "outside", "secure", "pbx", "a", "b"]) ports[name] = await freePort();
  const server = await launchServer({
    args: ["--sip-port", String(ports.first)],
    env: { TRUNKLINE_ROOT_PASSWORD: "change-me", TRUNKLINE_TLS_CERT: certFile, TRUNKLINE_TLS_KEY: keyFile },
  });
  const pbx = await udpPeer(ports.pbx, ports.inside);
  const carrierA = await udpPeer(ports.a, ports.outside);
  let carrierB;
  const listener = createServer({ cert, key }, (socket) => {
    carrierB = streamPeer(socket, ports.b, ports.secure, "TLS");
  });
  await once(listener.listen(ports.b, "127.0.0.1"), "listening");
  defer(() => void listener.close());

  // Every address becomes one of loopback, and no timer races with the test.
  const PUBLIC = "127.0.0.5";
  const at = (port, more = {}) => ({ address: "127.0.0.1", port, ...more });
  const peerAt = (proxy_port) => ({
    sip_cfg: {
      proxy_address: "127.0.0.1",
      proxy_port,
      poll_remote_proxy: false,
      advanced_parameters: { response_timeout: "32 seconds" },
    },
  });
  const onLoopback = {
    gateways: { gateway: { route_retry_timeout: "1 minute" } },
    sip_stacks: {
      sip: {
        sip_transport_servers: {
          inside: at(ports.inside),
          outside: at(ports.outside, { advertised_address: PUBLIC }),
          secure: at(ports.secure, { advertised_address: PUBLIC }),
        },
      },
    },
    tls_profiles: { carriers: { trusted_certificates: ["gateway"] } },
    naps: { pbx: peerAt(ports.pbx), carrier_a: peerAt(ports.a), carrier_b: peerAt(ports.b) },
  };
  const guides = ["going-live", "registering-trunk", "billing"].map(guide);
  const source = await starterWith([...guides, onLoopback], { certificate: cert });
  const login = { TRUNKLINE_URL: server.url, TRUNKLINE_CA: certFile, TRUNKLINE_PASSWORD: "change-me" };
  const run = async (args, secrets = { SIP_PRIVATE_KEY: key, CARRIER_A_PASSWORD: "secret" }) => {
    const result = await cli(args, { env: { ...login, ...secrets } });
    expect(result).toMatchObject({ code: 0 });
    return result.stdout;
  };

  // The job "check" has no secrets.
  await run(["check", source], {});
  expectShown(
    "billing",
    "simulate",
    await run(["simulate", "--source", source, "--nap", "pbx", "--called", "4155550123"]),
  );
  await run(["apply", source]);

  const registrar = carrierA.party();
  const challenge = { "WWW-Authenticate": 'Digest realm="carrier-a.example", nonce="n"' };
  registrar.respond(401, { to: await carrierA.next("REGISTER"), headers: challenge });
  const register = await carrierA.next("REGISTER");
  expect(register.get("authorization")).toContain('username="2025550100"');
  expect(register.get("contact")).toContain(`2025550100@${PUBLIC}:${ports.outside}`);
  registrar.respond(200, { to: register, headers: { Contact: register.get("contact"), Expires: 600 } });
  await eventually(async () =>
    expectShown("registering-trunk", "get", await run(["get", "/configurations/config_1/naps/carrier_a/status"])),
  );

  const caller = pbx.dial("4155550123");
  const refusing = await carrierA.nextCall();
  expect(refusing.invite.body).toContain(`c=IN IP4 ${PUBLIC}`);
  refusing.respond(503);
  await refusing.next("ACK");
  await eventually(() => expect(carrierB).toBeDefined());
  const callee = await carrierB.nextCall();
  callee.respond(200, { body: ANSWER });
  expect((await caller.next(200)).body).toContain("c=IN IP4 127.0.0.1");
  caller.ack();
  caller.request("BYE");
  await caller.next(200);
  // The amounts depend on how long the call took.
  const billed = { key: "pbx", answered: 1, currency: "USD", cost: expect.any(String), price: expect.any(String) };
  await eventually(async () => expect(JSON.parse(await run(["report", "--json"])).rows).toMatchObject([billed]));

  const incoming = carrierA.party("2025550142");
  incoming.request("INVITE", { uri: `sip:2025550100@${PUBLIC}`, body: ANSWER });
  expect((await pbx.next("INVITE")).uri).toContain("sip:+12025550142@");

  // The job "plan" names the secrets that the gateway now has.
  await run(["plan", source], { SIP_PRIVATE_KEY: "Not Shown", CARRIER_A_PASSWORD: "Not Shown" });
});
