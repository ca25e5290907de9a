import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { CONFIG, startApi } from "../support/api.js";
import { Lab, TRUNK, withProfile } from "../support/lab.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";
import { faultsOf } from "../support/tree.js";
import { wavOf, withPrompts } from "./support/audio.js";
import { ANCHORED, startMediaLab, withColumns, withMedia } from "./support/calls.js";
import { Phone, portRange } from "./support/phone.js";

const RTPENGINE = withMedia({ engine: "rtpengine", rtpengine_address: "127.0.0.1:2223" });
const withRange = (range) => ({ host_port_ranges: { other: range } });
const ONLY_IPV6 = { ...withRange({ address: "::1" }), naps: { pbx: { port_ranges: ["other"] } } };
const withCoders = (...coders) => withProfile({ media_mode: "anchored", coders });
const SYSTEM = "/systems/system_1";

describe("validation", () => {
  it.each([
    ["the embedded engine has no SRTP", ANCHORED, withProfile({ srtp: "required" })],
    ["the embedded engine cannot transcode to G729", ANCHORED, withProfile({ transcode_to: ["PCMA", "G729"] })],
    ["would take it out of offers", ANCHORED, withProfile({ transcode_to: ["PCMA"], codecs: ["PCMU"] })],
    ["srtp needs media_mode anchored", RTPENGINE, withProfile({ srtp: "required" })],
    ["rtpengine cannot do conference", RTPENGINE, withColumns({ conference: "1" })],
    ["rtpengine_interface is only the name", RTPENGINE, { naps: { pbx: { rtpengine_interface: "pub/192.0.2.1" } } }],
    ["dtmf_method needs media_mode anchored", withProfile({ dtmf_method: "rfc4733" }), {}],
    ["fax_mode needs media_mode anchored", withProfile({ fax_mode: "g711" }), {}],
    ["rtpengine cannot do dtmf_method info", RTPENGINE, withProfile({ media_mode: "anchored", dtmf_method: "info" })],
    ["inband needs PCMA or PCMU", ANCHORED, withProfile({ dtmf_method: "inband", codecs: ["G729"] })],
    ["g711 needs PCMA or PCMU", ANCHORED, withProfile({ fax_mode: "g711", codecs: ["G729"] })],
    ["cannot set packet_time for G729", withCoders({ codec: "G729", packet_time: "30 milliseconds" }), {}],
    ["multiple of 10", withCoders({ codec: "PCMA", packet_time: "25 milliseconds" }), {}],
    ["rtpengine cannot set payload_type", RTPENGINE, withCoders({ codec: "opus", payload_type: 111 })],
    ["PCMA has a fixed payload_type", withCoders({ codec: "PCMA", payload_type: 96 }), {}],
    ["must be from 96 to 127", withCoders({ codec: "opus", payload_type: 8 }), {}],
    ["coders has OPUS twice", withCoders({ codec: "opus", payload_type: 96 }, { codec: "OPUS" }), {}],
    ["two coders have", withCoders({ codec: "opus", payload_type: 96 }, { codec: "AMR", payload_type: 96 }), {}],
    ["codecs takes it out", withCoders({ codec: "opus", payload_type: 96 }), withProfile({ codecs: ["PCMA"] })],
    ["needs rtpengine_address", withMedia({ engine: "rtpengine" }), {}],
    ['routes/out: ring_tone names "ring"', withColumns({ ring_tone: "ring:-1" }), {}],
    ["record_legs is not incoming, outgoing or both", withColumns({ record_legs: "yes" }), {}],
    ["collect_as_called is not true or false", withColumns({ collect_as_called: "banana" }), {}],
    ["collect_timeout", { route_columns: { collect_timeout: { default: "soon" } } }, {}],
    ["collect_timeout must be from", withColumns({ collect_digits: "1", collect_timeout: "0 seconds" }), {}],
    ["collect_timeout must be from", withColumns({ collect_digits: "1", collect_timeout: "30 days" }), {}],
    ['conference has "{caller}"', withColumns({ conference: "room {caller}" }), {}],
    ["advertised_address must be IPv6", withRange({ address: "::1", advertised_address: "127.0.0.1" }), {}],
    ["naps/pbx: it has no port range for IPv4", ANCHORED, ONLY_IPV6],
    ["an even port and the next", { host_port_ranges: { small: { min_port: 2001, max_port: 2002 } } }, {}],
  ])("says that %s", async (message, one, other) => {
    expect((await faultsOf(TRUNK, one, other)).errors).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    ["collect_timeout does nothing without collect_digits", { collect_timeout: "2 seconds" }, {}],
    ["conference_muted does nothing without conference", { conference_muted: "true" }, {}],
    ["ring_tone does nothing in a conference", { conference: "1", ring_tone: "a" }, withPrompts({ a: [400] })],
    ["record_legs outgoing does nothing in a conference", { conference: "1", record_legs: "outgoing" }, {}],
    ["busy_tone never gets past the prompt that loops", { busy_tone: "a:-1,a" }, withPrompts({ a: [400] })],
    ["rtpengine_interface is not used", {}, { naps: { pbx: { rtpengine_interface: "pub" } } }],
    ["telephone-events is no usual codec", {}, withCoders({ codec: "telephone-events", payload_type: 96 })],
    ["the coder PCMA sets nothing", {}, withCoders({ codec: "PCMA" })],
    ["no tone can name it", {}, withPrompts({ "a,b.wav": [400] })],
    ["{digits} without collect_digits", { conference: "{digits}" }, {}],
    ["naps/pbx: it has no port range for IPv4", { record_legs: "both" }, ONLY_IPV6],
  ])("warns that %s", async (message, columns, other) => {
    const { errors, warnings } = await faultsOf(TRUNK, withColumns(columns), other);
    expect([errors, warnings]).toEqual([[], expect.arrayContaining([expect.stringContaining(message)])]);
  });

  it("takes a main column from its default, and lets a switch be off", async () => {
    const columns = withColumns({ collect_timeout: "2 seconds", conference_muted: "false" });
    const { warnings } = await faultsOf(TRUNK, columns, { route_columns: { collect_digits: { default: "4" } } });
    expect(warnings.join()).not.toContain("does nothing");
  });
});

describe("a port range", () => {
  it("is not advertised by an address of the other family", async () => {
    const lab = await startMediaLab(ANCHORED, {
      host_port_ranges: { "Host.pr_voip0": { address: "", advertised_address: "::1" } },
    });
    expect((await lab.talk()).callee.invite.body).toContain("c=IN IP4 127.0.0.1");
  });

  it("of the wrong family is not taken for exhaustion", async () => {
    const lab = await startMediaLab(withColumns({ record_legs: "both" }), ONLY_IPV6);
    await lab.pbx.dial("1", { body: (await Phone.open()).sdp() }).next(503);
    expect(lab.conditions()).toEqual([]);
    expect(lab.logged).toContainEqual(
      expect.objectContaining({ level: "warn", message: expect.stringContaining("no port range for IPv4") }),
    );
  });
});

it("takes a WAV file as a prompt, and refuses anything else by name", async () => {
  const api = await startApi();
  const upload = (name, bytes) =>
    api.post(`${CONFIG}/file_dbs/File_DB/audio_prompts`, { name, content: bytes.toString("base64") });
  expect((await upload("good.wav", wavOf([400]))).status).toBe(200);
  const refused = await upload("bad.wav", Buffer.from("ID3 and so on"));
  expect([refused.status, refused.body.message]).toEqual([422, expect.stringContaining("is MP3")]);
});

describe("recordings", () => {
  const nameOf = (day, digit = "a") => `202601${day}T110000Z-${digit.repeat(32)}-1-1.wav`;

  function store(data, files) {
    mkdirSync(join(data, "recordings"));
    for (const [name, bytes] of files) writeFileSync(join(data, "recordings", name), bytes);
  }

  it("are listed, fetched and deleted under their own right", async () => {
    const api = await startApi();
    const [older, newer, wav] = [nameOf("01"), nameOf("02", "b"), wavOf([400])];
    store(api.data, [
      [older, wav],
      [newer, wav],
    ]);
    const [listener, other] = [
      await api.userWith("a", { recordings: "Read" }),
      await api.userWith("b", { status: "Read" }),
    ];
    const listed = async (query = "") => (await listener.read(`${SYSTEM}/recordings${query}`)).recordings;
    expect(await listed(`?before=${newer}`)).toEqual([
      { name: older, call_id: "a".repeat(32), time: "2026-01-01T11:00:00Z", bytes: wav.length },
    ]);
    expect(await listed(`?call_id=${"b".repeat(32)}`)).toMatchObject([{ name: newer }]);
    const path = `${SYSTEM}/recordings/${older}`;
    expect((await listener.get(path)).body).toEqual(wav);
    const refusals = [other.get(path), listener.delete(path), api.get(`${SYSTEM}/recordings/..%2Fjournal`)];
    expect((await Promise.all(refusals)).map(({ status }) => status)).toEqual([403, 403, 404]);
    await api.ok("delete", path);
    expect(await listed()).toMatchObject([{ name: newer }]);
  });

  it.each([[{ recording_retention: "2 days" }], [{ recording_megabytes: 1 }]])(
    "are deleted, oldest first, by %j",
    async (media) => {
      const lab = new Lab();
      store(
        lab.data,
        ["01", "04", "05"].map((day) => [nameOf(day), Buffer.alloc(400_000)]),
      );
      await lab.start(withMedia(media));
      await lab.stop();
      expect(readdirSync(join(lab.data, "recordings")).sort()).toEqual([nameOf("04"), nameOf("05")]);
    },
  );
});

it("places a test call for a request to a running server", async () => {
  const gateway = await serveTrunk(() => ({ host_port_ranges: { "Host.pr_voip0": portRange() } }));
  const [carrier, bob] = [await udpPeer(gateway.ports.carrier, gateway.sipPort), await Phone.open()];
  expect((await gateway.post(`${SYSTEM}/test_call`, { called: "1" })).status).toBe(422);
  const result = gateway.ok("post", `${SYSTEM}/test_call`, {
    called: "1",
    nap: "carrier",
    tone_hz: 800,
    duration: "1 minute",
  });
  const callee = await carrier.nextCall();
  callee.respond(200, { body: bob.sdp() });
  await bob.receives(1);
  bob.aim(callee.invite).burst(400, 10);
  await bob.hears(800);
  callee.request("BYE");
  expect(await result).toMatchObject({ result: "answered", nap: "carrier", audio: { received_packets: 10 } });
});

it("refuses a test call while the system is locked", async () => {
  const api = await startApi();
  await api.ok("post", `${SYSTEM}/lock`, {});
  const { status, body } = await api.post(`${SYSTEM}/test_call`, { called: "1", nap: "carrier" });
  expect([status, body.message]).toEqual([503, expect.stringContaining("is locked")]);
});
