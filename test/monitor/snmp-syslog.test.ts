import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import fc from "fast-check";
import { objectsOf } from "../../src/monitor/snmp-objects.js";
import { MOST_WAITING, SyslogLog } from "../../src/monitor/syslog-log.js";
import { integer, objectId, octets, parseOid, Reader, sequence } from "../../src/snmp/ber.js";
import { Engine } from "../../src/snmp/engine.js";
import { localizedKey } from "../../src/snmp/keys.js";
import { PDU, readPdu, writePdu } from "../../src/snmp/pdu.js";
import { Responder } from "../../src/snmp/responder.js";
import { MOST_DELETED_NAPS, StateFile } from "../../src/snmp/state-file.js";
import { formatMessage, LONGEST_BYTES } from "../../src/syslog/message.js";
import { silent } from "../../src/util/log.js";
import { FakeClock } from "../support/clock.js";
import { error, finds, warning } from "../support/findings.js";
import { startLab, withGateway } from "../support/lab.js";
import { defer, eventually, freePort, SEED, temporaryDirectory } from "../support/resources.js";
import { planOf, THREE_NAPS } from "../support/tree.js";

const USER = { name: "nms", authentication_password: "signing words", privacy_password: "hiding words" };
const withAgent = (settings) => withGateway({ snmp_agent: { enabled: true, ...settings } });
const withSyslog = (settings) => withGateway({ syslog: { server: "127.0.0.1", ...settings } });
const SYS_NAME = "1.3.6.1.2.1.1.5.0";
const NAP_ENTRY = "1.3.6.1.4.1.8072.9999.9999.5060.3.1";

const pduOf = (type, oids, ...bulk) =>
  writePdu(
    type,
    -7,
    oids.map((oid) => ({ oid: parseOid(oid), value: Buffer.from([5, 0]) })),
    ...bulk,
  );
const v2c = (pdu, community = "sesame", version = 1) => sequence(integer(version), octets(community), pdu);

/** An agent whose runtime gives no status. */
function agentWith(more = {}) {
  const plan = planOf([THREE_NAPS, withAgent({ community: "sesame", users: [USER], ...more })]);
  const settings = plan.routing.settings.snmp_agent;
  const clock = new FakeClock();
  const engine = new Engine(Buffer.from("80001f880501", "hex"), 2, clock);
  const objects = objectsOf({ system: "gw", plan, alarms: [] }, new Map(Object.entries({ pbx: 9, carrier: 200 })));
  const responder = new Responder({ engine, objects: () => objects, onRefusal: silent });
  const send = (packet, from = "127.0.0.1") => responder.reply(packet, from, settings);
  const signed = (pdu, { by = engine, user = settings.users[0], ...security } = {}) =>
    by.wrap(pdu, { messageId: 1, userName: Buffer.from("nms"), keys: by.keysOf(user), isEncrypted: true, ...security });
  function ask(...request) {
    const body = new Reader(send(v2c(pduOf(...request)))).sequence();
    body.integer();
    body.octets();
    const { id, nonRepeaters: status, bindings } = readPdu(body);
    return { id, status, rows: bindings.map(({ oid, value }) => `${oid.join(".")} ${value.toString("hex")}`) };
  }
  const counts = () => ({ answered: responder.answered, ...Object.fromEntries(responder.refused) });
  return { clock, engine, settings, send, signed, ask, counts };
}

describe("the SNMP agent", () => {
  it("reads what it writes, and makes the keys of RFC 3414 A.3", () => {
    const arcs = fc.array(fc.integer({ min: 0, max: 2 ** 32 - 1 }), { maxLength: 126, size: "max" });
    const roundTrip = (number, rest) => {
      const reader = new Reader(sequence(integer(number), objectId([1, 3, ...rest]))).sequence();
      expect([reader.integer(), reader.objectId()]).toEqual([number, [1, 3, ...rest]]);
    };
    fc.assert(fc.property(fc.integer(), arcs, roundTrip), { seed: SEED });
    const id = Buffer.from("000000000000000000000002", "hex");
    expect(localizedKey("md5", "maplesyrup", id).toString("hex")).toBe("526f5eed9fcce26f8964c2930787d82b");
  });

  it("walks rows in the order of their numbers, and leaves out what nothing measures", () => {
    const { ask } = agentWith();
    const { id, rows } = ask(PDU.getBulk, ["1.3.6.1.2.1.1.4.0", `${NAP_ENTRY}.2.9.1`], 1, 5);
    expect(id).toBe(-7);
    expect(rows.slice(0, 4)).toEqual([
      `${SYS_NAME} 04026777`,
      `${NAP_ENTRY}.2.200 040763617272696572`,
      `${NAP_ENTRY}.3.9 020104`,
      `${NAP_ENTRY}.3.200 020104`,
    ]);
    expect(rows[4]).toMatch(/^1.3.6.1.6.3.10.2.1.1.0 /);
    const missing = ask(PDU.get, [`${NAP_ENTRY}.6.9`, `${SYS_NAME}.0`, "1.3.7"]).rows;
    expect(missing.map((row) => row.slice(-4))).toEqual(["8100", "8100", "8000"]);
  });

  it("bounds its replies", () => {
    const { ask } = agentWith();
    expect(ask(PDU.getBulk, ["1.4"], 0, 2 ** 31 - 1).rows).toEqual(["1.4 8200"]);
    expect(ask(PDU.getBulk, [], -1, 2 ** 31 - 1).rows).toEqual([]);
    const { status, rows } = ask(PDU.getBulk, Array(100).fill("1.3"), 0, 1000);
    expect([status, rows.length > 20, rows.length < 60]).toEqual([0, true, true]);
    expect(ask(PDU.getNext, Array(500).fill("1.3"))).toMatchObject({ status: 1, rows: [] });
  });

  it("is silent to other communities, versions and managers, and to what is no request", () => {
    const { send, counts } = agentWith({ managers: ["127.0.0.0/30"] });
    const get = pduOf(PDU.get, [SYS_NAME]);
    const packets = [v2c(get, "public"), v2c(get, "sesame", 0), v2c(pduOf(PDU.response, [SYS_NAME]))];
    const replies = [...packets.map((packet) => send(packet)), send(v2c(get), "127.0.0.4")];
    expect(replies.filter(Boolean)).toEqual([]);
    expect(send(v2c(get), "::ffff:127.0.0.2")).toBeDefined();
    expect(counts()).toEqual({ answered: 1, wrong_community: 1, wrong_version: 1, malformed: 1, unknown_manager: 1 });
    expect(agentWith({ community: "" }).send(v2c(get, ""))).toBeUndefined();
  });

  it("refuses a version 3 request that is old, of an earlier boot or less secure than its user", () => {
    const { clock, engine, send, signed, counts } = agentWith();
    const get = pduOf(PDU.get, [SYS_NAME]);
    const request = signed(get);
    clock.advance(150_000);
    send(request);
    expect(counts()).toEqual({ answered: 1 });
    send(signed(get, { by: new Engine(engine.id, 1, clock) }));
    clock.advance(1000);
    send(request);
    send(signed(get, { isEncrypted: false }));
    send(signed(get, { isEncrypted: false, keys: undefined }));
    expect(counts()).toEqual({ answered: 1, not_in_time_window: 2, wrong_security_level: 2 });
  });

  it("takes a time or a count of boots outside its range for malformed, even if it is signed", () => {
    const { engine, settings, send, counts } = agentWith();
    const keys = engine.keysOf(settings.users[0]);
    for (const [boots, time] of [
      [2, -1],
      [2 ** 31, 0],
    ]) {
      const header = sequence(integer(1), integer(1500), octets(Buffer.from([7])), integer(3));
      const start = [octets(engine.id), integer(boots), integer(time), octets("nms")];
      const packetWith = (digest) =>
        sequence(integer(3), header, octets(sequence(...start, octets(digest), octets("8 bytes."))), octets("data"));
      expect(send(packetWith(keys.digestOf(packetWith(Buffer.alloc(keys.digestBytes)))))).toBeUndefined();
    }
    expect(counts()).toEqual({ answered: 0, malformed: 2 });
  });

  it("reports on a request and on nothing else, whatever the reportable flag says", () => {
    const { send, signed } = agentWith();
    const unsigned = (type) => signed(pduOf(type, [SYS_NAME]), { isEncrypted: false, keys: undefined });
    const report = unsigned(PDU.report);
    report[report.indexOf("040100020103", "hex") + 2] = 4;
    expect([send(unsigned(PDU.get)), send(report)]).toEqual([expect.any(Buffer), undefined]);
  });

  it("answers no signed request with a changed byte, and throws on no damaged packet", () => {
    const { send, signed, counts } = agentWith();
    const damage = (packet) => {
      for (const at of packet.keys())
        for (const bit of [1, 4, 0x80]) send(Buffer.from(packet).fill(packet[at] ^ bit, at, at + 1));
      for (const length of packet.keys()) send(packet.subarray(0, length));
    };
    damage(signed(pduOf(PDU.get, [SYS_NAME])));
    expect(counts().answered).toBe(0);
    damage(v2c(pduOf(PDU.getBulk, [SYS_NAME], 0, 3)));
    expect(counts().answered).toBeGreaterThan(0);
  });
});

describe("snmp.json", () => {
  it("keeps the engine's id and each NAP's index, counts boots, and gives no index twice", async () => {
    const data = temporaryDirectory();
    const first = await StateFile.boot(data);
    await first.index(["b", "c"]);
    const second = await StateFile.boot(data);
    await second.index(["a", "b"]);
    expect([second.engineId, second.boots]).toEqual([first.engineId, 2]);
    expect(Object.fromEntries(second.napIndexes)).toEqual({ b: 1, c: 2, a: 3 });
    await second.index(Array.from({ length: MOST_DELETED_NAPS }, (_, at) => `nap${at}`));
    await second.index(["b", "z"]);
    expect([second.napIndexes.size, second.napIndexes.get("b")]).toEqual([MOST_DELETED_NAPS + 2, 1]);
  });

  it.each(["", "{}", '{"version":1,"engine_id":"80001f880501"}'])("is not replaced when it holds %j", async (text) => {
    const data = temporaryDirectory();
    writeFileSync(join(data, "snmp.json"), text);
    await expect(StateFile.boot(data)).rejects.toThrow("snmp.json cannot be read");
    expect(readFileSync(join(data, "snmp.json"), "utf8")).toBe(text);
  });
});

describe("checks of SNMP and syslog", () => {
  const traps = (snmp_v3_user) => withGateway({ alarms: { snmp_v3_servers: ["127.0.0.1"], snmp_v3_user } });
  finds([
    ["an agent that nobody may ask", withAgent({}), error("there is no default")],
    ["an agent left off", withAgent({ enabled: false, community: "c" }), warning("enabled is false")],
    ["a community open to all", withAgent({ address: "0.0.0.0", community: "c" }), warning("managers")],
    ["the SIP port", withAgent({ port: 5060, community: "c" }), error("transport server")],
    ["a short password", withAgent({ users: [{ ...USER, privacy_password: "short" }] }), error("privacy_password")],
    ["an unused password", withAgent({ users: [{ ...USER, privacy_protocol: "none" }] }), warning("is none")],
    ["a user twice", withAgent({ users: [USER, USER] }), error("listed twice")],
    ["traps as nobody", [withAgent({ users: [USER] }), traps("nsm")], error("must name one")],
    ["traps without the agent", [withAgent({ enabled: false, users: [USER] }), traps("nms")]],
    ["records to nowhere", withSyslog({ server: "", call_records: true }), error("needs syslog.server")],
    ["no records", [withSyslog({ call_records: true }), withGateway({ cdr: { mode: "off" } })], error("cdr.mode")],
    ["records by UDP", withSyslog({ call_records: true, transport: "UDP" }), warning("can lose")],
    ["nothing to send", withSyslog({ log_level: "off" }), warning("gets nothing")],
    ["plain text to the port of TLS", withSyslog({ server: "127.0.0.1:6514" }), warning("6514")],
  ]);

  it("keep a user's passwords by name when the list is written back", () => {
    const masked = { name: "nms", authentication_password: "Not Shown" };
    const other = { name: "new", authentication_password: "other words", privacy_protocol: "none" };
    const first = withAgent({ users: [{ ...USER, authentication_protocol: "MD5" }] });
    const { users } = planOf([first, withAgent({ users: [other, masked] })]).routing.settings.snmp_agent;
    expect(users).toMatchObject([
      { ...other, privacy_password: "" },
      { ...USER, authentication_protocol: "SHA-256" },
    ]);
  });
});

/** It gathers what it is sent. `behave` may treat a connection otherwise. */
async function syslogServer(port = 0) {
  const peer = { text: "", behave: undefined, connections: 0, address: "" };
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    peer.connections++;
    defer(() => socket.destroy());
    socket.on("error", silent);
    if (peer.behave) peer.behave(socket);
    else socket.on("data", (bytes) => (peer.text += bytes)).on("end", () => socket.end());
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  defer(() => void server.close());
  peer.address = `127.0.0.1:${server.address().port}`;
  return peer;
}

/** Moves the clock past each pause until `check` holds. That is too little for the longest time-out. */
const passing = (clock, check) =>
  eventually(() => {
    clock.advance(400);
    check();
  });
const PATIENT = { timeout: "10 minutes" };

describe("syslog", () => {
  it("makes one bounded line of any text", () => {
    const message = { facility: 17, severity: 6, time: "2026-01-05T12:00:00.000Z", application: "a", id: "b c" };
    expect(formatMessage({ ...message, sequence: 2 ** 31, text: "é\tx\r\n<0>\x1b\x85\u2028." })).toMatch(
      /^<142>1 2026-01-05T12:00:00.000Z \S+ a \d+ b_c \[meta sequenceId="1"\] \uFEFFé\tx {2}<0> {3}\.$/,
    );
    expect(formatMessage({ ...message, sequence: 1, text: "é", isRecord: true })).toMatch(/\] é$/);
    const long = formatMessage({ ...message, sequence: 1, text: "€".repeat(9000) });
    expect([Buffer.byteLength(long) <= LONGEST_BYTES, long.slice(-7)]).toEqual([true, "€ [cut]"]);
  });

  it("counts a line as sent only once the server has read it and closed in good order", async () => {
    const server = await syslogServer();
    const clock = new FakeClock();
    const copy = new SyslogLog(silent, clock);
    defer(() => copy.stop());
    const { syslog } = planOf([withSyslog({ server: server.address, ...PATIENT })]);
    server.behave = (socket) => socket.resume().on("end", () => socket.resetAndDestroy());
    copy.log("debug", "too mild");
    copy.log("warn", "early", { call_id: 'a "b"' });
    copy.follow(syslog);
    const fails = (words) => passing(clock, () => expect(copy.follow(syslog)[0].message).toMatch(words));
    await fails(/ECONNRESET/);
    server.behave = (socket) => socket.resume().write("HTTP/1.1 400 Bad Request\r\n\r\n");
    await fails(/it answered/);
    expect(copy.status()).toMatchObject({ sent_cnt: 0, waiting_cnt: 1 });
    server.behave = undefined;
    await passing(clock, () => expect(copy.status()).toEqual({ sent_cnt: 1, waiting_cnt: 0, lost_cnt: 0 }));
    expect(server.text).toMatch(/^\d+ <132>1 .* log \[meta sequenceId="1"\] early call_id="a \\"b\\""$/);
  });

  it("bounds the log lines that wait for a server which never reads, and says so", async () => {
    const server = await syslogServer();
    server.behave = silent;
    const clock = new FakeClock();
    const copy = new SyslogLog(silent, clock);
    const { syslog } = planOf([withSyslog({ server: server.address })]);
    copy.follow(syslog);
    for (let line = 0; line < MOST_WAITING + 3; line++) copy.log("info", "text");
    await eventually(() => expect(server.connections).toBe(1));
    clock.advance(30_000);
    await eventually(() => expect(copy.follow(syslog)[0].message).toMatch(/within 30 seconds. 3 log lines were left/));
    expect(copy.status()).toMatchObject({ waiting_cnt: MOST_WAITING, lost_cnt: 3 });
    copy.follow(undefined);
    await copy.stop();
  });

  it("keeps call records through an outage and a crash", async () => {
    const port = await freePort();
    const settings = withSyslog({ server: `127.0.0.1:${port}`, call_records: true, ...PATIENT });
    const lab = await startLab();
    expect(existsSync(join(lab.data, "syslog-spool"))).toBe(false);
    await lab.activate(settings);
    lab.connect();
    const alarm = { type: "syslog_failing", severity: "major", subject: "call_records" };
    await eventually(() => expect(lab.status().conditions).toMatchObject([alarm]));
    lab.crash();
    await lab.start();
    expect(lab.status().details.syslog_records).toMatchObject({ waiting_cnt: 2, problem: "syslog.server is empty" });
    const server = await syslogServer(port);
    await lab.activate(settings);
    await passing(lab, () => expect(lab.status().details.syslog_records).toMatchObject({ waiting_cnt: 0 }));
    expect(server.text.match(/trunkline-cdr \d+ Start /g)).toHaveLength(2);
    expect(lab.status().conditions).toEqual([]);
  });

  it("counts the call records that a full spool has no room for, and raises an alarm", async () => {
    const lab = await startLab(
      withSyslog({ server: `127.0.0.1:${await freePort()}`, call_records: true, spool_megabytes: 1 }),
      withGateway({ cdr: { start_template: "x".repeat(8000) } }),
    );
    for (let call = 0; call < 70; call++) lab.connect();
    const { details, conditions } = lab.status();
    expect(details.syslog_records).toMatchObject({ waiting_cnt: 132, lost_cnt: 8 });
    expect(conditions).toMatchObject([{ severity: "critical", message: expect.stringContaining("8 call records") }]);
  });
});
