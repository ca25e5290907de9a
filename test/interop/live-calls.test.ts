import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, it } from "@jest/globals";
import { Client } from "../../src/index.js";
import { wavHeader } from "../../src/media/wav.js";
import { packageFile } from "../../src/util/package.js";
import { sine, tonesIn, withPrompts } from "../media/support/audio.js";
import { Phone, portRange } from "../media/support/phone.js";
import { CONFIG, PASSWORD } from "../support/api.js";
import { startPostgres } from "../support/postgres.js";
import { launch } from "../support/processes.js";
import { defer, eventually, freePort, temporaryDirectory } from "../support/resources.js";
import { serve, serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

const settings = () => ({
  gateways: {
    gateway: { overload_delay: "1 minute", route_applications: true, live_calls: { orphan_timeout: "1 hour" } },
  },
  host_port_ranges: { "Host.pr_voip0": portRange() },
});

/** Five minutes of one tone. baresip hangs up when its file ends. */
function longTone(hertz) {
  const audio = Buffer.alloc(300 * 16_000, Buffer.from(Int16Array.from(sine(hertz, 160)).buffer));
  return Buffer.concat([wavHeader(1, audio.length), audio]);
}

/** baresip, which sends a tone, writes what it gets to a file, and takes commands over TCP. */
async function startBaresip(user, port, hertz) {
  const [directory, controlPort] = [temporaryDirectory(), await freePort()];
  const write = (name, ...lines) => writeFileSync(join(directory, name), `${lines.join("\n")}\n`);
  writeFileSync(join(directory, "tone.wav"), longTone(hertz));
  write(
    "config",
    `sip_listen 127.0.0.1:${port}`,
    `ctrl_tcp_listen 127.0.0.1:${controlPort}`,
    "net_interface 127.0.0.1",
    `dns_server 127.0.0.1:${controlPort}`,
    `audio_source aufile,${directory}/tone.wav`,
    "audio_player aubridge,speaker",
    "audio_alert aubridge,alert",
    `snd_path ${directory}`,
    "module_path /usr/lib/baresip/modules",
    ...["g711", "aufile", "aubridge", "sndfile"].map((name) => `module ${name}.so`),
    ...["account", "menu", "ctrl_tcp"].map((name) => `module_app ${name}.so`),
  );
  write("accounts", `<sip:${user}@127.0.0.1>;regint=0`);
  const phone = launch("baresip", ["-f", directory]);
  await phone.waitFor(/baresip is ready/);
  const socket = connect(controlPort, "127.0.0.1").on("error", () => undefined);
  let told = "";
  socket.on("data", (chunk) => (told += chunk));
  defer(() => socket.destroy());

  const received = () => {
    const name = readdirSync(directory).find((each) => each.endsWith("-dec.wav"));
    return name ? readFileSync(join(directory, name)).subarray(44) : Buffer.alloc(0);
  };
  const command = (name, params = "") => {
    const json = JSON.stringify({ command: name, params });
    socket.write(`${json.length}:${json},`);
  };
  const tells = (type) => eventually(() => expect(told).toContain(`"${type}"`));
  return {
    command,
    tells,
    /** Between two calls. */
    forget() {
      told = "";
      for (const name of readdirSync(directory)) if (name.startsWith("dump-")) rmSync(join(directory, name));
    },
    pickUp: () => tells("CALL_INCOMING").then(() => command("accept")),
    /** Resolves once audio that comes from now on has just this tone. */
    hears(pitch) {
      let frame = Math.ceil(received().length / 320);
      return eventually(() => {
        const bytes = received();
        const heard = [];
        for (; 320 * (frame + 1) <= bytes.length; frame++)
          heard.push(tonesIn(Array.from({ length: 160 }, (_, at) => bytes.readInt16LE(320 * frame + 2 * at))));
        expect(heard).toContain(String(pitch));
      });
    },
  };
}

/** Alice is 100 at the NAP pbx, and Bob 200 at the NAP carrier. */
async function startOffice(more) {
  const apiPort = await freePort();
  const gateway = await serveTrunk(() => ({ ...settings(), ...more }), { args: ["--port", String(apiPort)] });
  await gateway.ok("post", "/user_groups", { name: "apps", authorization_sections: { live_calls: "Read/Write" } });
  const { token } = await gateway.ok("post", "/tokens", { name: "example", user_group: "apps" });
  const env = { TRUNKLINE_URL: gateway.url, TRUNKLINE_TOKEN: token };
  const example = (name, ...args) =>
    launch(process.execPath, [packageFile("examples/live-calls", name), ...args], { env });
  const [alice, bob] = await Promise.all([
    startBaresip("100", gateway.ports.pbx, 400),
    startBaresip("200", gateway.ports.carrier, 700),
  ]);
  return { gateway, example, alice, bob };
}

/** Its call outlasts the program. */
async function clickToCall({ example, alice, bob }) {
  const program = example("click-to-call.js", "pbx", "100", "200");
  await alice.pickUp();
  await bob.pickUp();
  expect([await program.exited, program.stdout, program.stderr]).toEqual([0, "100 is talking to 200\n", ""]);
  await Promise.all([alice.hears(700), bob.hears(400)]);
  bob.command("hangup");
  await Promise.all([alice.tells("CALL_CLOSED"), bob.tells("CALL_CLOSED")]);
}

/** The program is killed in the middle and resumes, as the gateway is after it. */
async function menu({ gateway, example, alice, bob }) {
  const states = async (node) => (await node.read("/legs")).legs.map(({ state }) => state);
  const first = example("menu.js", "carrier", "200");
  await first.waitFor(/has 0 legs/);
  const greeted = alice.hears(900);
  alice.command("dial", `sip:800@127.0.0.1:${gateway.sipPort}`);
  await greeted;
  alice.command("sndcode", "1");
  await bob.tells("CALL_INCOMING");

  await first.stop("SIGKILL");
  await bob.pickUp();
  await eventually(async () => expect(await states(gateway)).toEqual(["answered", "answered"]));
  await alice.hears(1500);
  const second = example("menu.js", "carrier", "200");
  await Promise.all([alice.hears(700), bob.hears(400)]);

  await gateway.process.stop("SIGKILL");
  const restarted = await gateway.restart();
  await second.waitFor(/(has 2 legs[^]*){2}/);
  await Promise.all([alice.hears(700), bob.hears(400)]);
  alice.command("hangup");
  await bob.tells("CALL_CLOSED");
  await eventually(async () => expect(await states(restarted)).toEqual([]));
  return restarted;
}

it("runs the examples click-to-call and menu, whose legs are in the history", async () => {
  const office = await startOffice({
    ...withPrompts({ "menu.wav": [900, 900, 900, 900, 900], "music.wav": [1500] }),
    routes: {
      out: { called: "200" },
      desk: { called: "100", remapped_nap: "pbx" },
      menu: { called: "800", remapped_nap: "Registered or DNS users", custom_attributes: { application: "menu" } },
    },
  });
  await clickToCall(office);
  for (const phone of [office.alice, office.bob]) phone.forget();
  const restarted = await menu(office);
  await eventually(async () => {
    const { records } = await restarted.read("/call_records?answered=yes");
    expect(records.map(({ called }) => called).sort()).toEqual(["100", "200", "200", "800"]);
  }, 90_000);
});

it("controls the legs of one node through another, and runs an extension's application", async () => {
  const database = await startPostgres();
  const extension = ["--extension", packageFile("examples/extension/echo-digits.js")];
  const node = (system) => serve({ args: ["--store", database.url, "--system", system, ...extension] });
  const [a, b] = await Promise.all([node("a"), node("b")]);
  const port = await freePort();
  const route = (called, application) => ({ called, remapped_nap: "pbx", custom_attributes: { application } });
  await a.ok("put", CONFIG, {
    ...settings(),
    naps: { pbx: napAt(port) },
    routes: { desk: route("1", "desk"), echo: route("2", "echo_digits") },
  });
  await a.activate("config_1", {}, "b");
  const { liveCalls } = new Client({ url: a.url, password: PASSWORD });
  const stopping = new AbortController();
  defer(() => stopping.abort());
  const events = liveCalls.events("desk", { signal: stopping.signal });
  const next = async () => (await events.next()).value;
  expect([await next(), await next()]).toMatchObject(["a", "b"].map((system) => ({ type: "snapshot", system })));

  const [pbx, phone] = [await udpPeer(port, b.sipPort), await Phone.open()];
  const caller = pbx.dial("1", { body: phone.sdp() });
  const started = await next();
  expect(started).toMatchObject({ type: "leg_started", system: "b" });
  const leg = liveCalls.leg(started.leg);
  await leg.answer();
  await caller.next(200);
  caller.ack();
  await liveCalls.createMixer({ id: "near", application: "desk" });
  await expect(leg.join({ mixer: "near" })).rejects.toMatchObject({
    status: 409,
    message: 'There is no mixer "near" on b',
  });
  await liveCalls.on("b").createMixer({ id: "far", application: "desk" });
  await leg.join({ mixer: "far" });
  expect((await liveCalls.mixers()).map(({ id, system }) => `${id} ${system}`)).toEqual(["near a", "far b"]);
  await expect(liveCalls.leg("nobody").get()).rejects.toMatchObject({ status: 404 });

  // The id that one node gave serves at the other.
  const missed = [];
  const other = new Client({ url: b.url, password: PASSWORD });
  for await (const { type, system } of other.liveCalls.events("desk", { lastEventId: started.id }))
    if (missed.push(`${system} ${type}`) === 4) break;
  expect(missed.sort()).toEqual(["a mixer_created", "b joined", "b leg_answered", "b mixer_created"]);

  const tester = await Phone.open();
  const echoed = pbx.dial("2", { body: tester.sdp() });
  tester.aim(await echoed.next(200));
  echoed.ack();
  await eventually(async () =>
    expect(await liveCalls.legs({ application: "echo_digits" })).toMatchObject([{ state: "answered" }]),
  );
  tester.press("5");
  await eventually(() => expect(tester.keys()).toBe("5"));
});
