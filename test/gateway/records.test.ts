import { mkdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { startLab, WITH_BACKUP, withGateway } from "../support/lab.js";
import { fakeRadius, radiusAt, recordFiles, recordLines, textRecords } from "../support/records.js";
import { eventually } from "../support/resources.js";
import { faultsOf } from "../support/tree.js";

const withCdr = (cdr) => withGateway({ cdr });

function hangUp({ caller, callee }) {
  caller.request("BYE");
  caller.take(200);
  callee.accept("BYE");
}

const ends = (lab) => textRecords(lab.data, "END");
const openFile = (lab) => join(lab.data, "cdr", recordFiles(lab.data).at(-1));

describe("text records", () => {
  it("are a start and an end for each leg, in a private file", async () => {
    const lab = await startLab({ routes: { out: { remapped_called: "100" } } });
    const call = lab.connect();
    lab.advance(7000);
    hangUp(call);
    const [outgoing, incoming] = textRecords(lab.data, "BEG");
    const common = {
      SessionId: incoming.SessionId,
      Calling: "5550199",
      EndTime: `${Number(incoming.ConnectedTime) + 7}`,
    };
    expect(ends(lab)).toMatchObject([
      {
        ...common,
        LegId: incoming.LegId,
        Direction: "answer",
        NAP: "pbx",
        Called: "5550100",
        TerminationSource: "TermInd",
      },
      {
        ...common,
        LegId: outgoing.LegId,
        Direction: "originate",
        NAP: "carrier",
        Called: "100",
        TerminationSource: "JoinedLink",
      },
    ]);
    expect(statSync(openFile(lab)).mode & 0o777).toBe(0o600);
  });

  it("cover failed attempts and refused calls", async () => {
    const lab = await startLab(WITH_BACKUP);
    lab.pbx.dial();
    lab.carrier.pickUp().respond(503);
    lab.backup.pickUp().respond(486);
    lab.backup.dial();
    expect(ends(lab).map((end) => `${end.NAP} ${end.TerminationCause} ${end.ConnectedTime}`)).toEqual([
      "carrier 503_SERVICE_UNAVAILABLE 0",
      "backup 486_BUSY_HERE 0",
      "pbx 486_BUSY_HERE 0",
      "backup NO_ROUTE 0",
    ]);
  });

  it("are on disk before the peer hears of the hang-up", async () => {
    const lab = await startLab();
    const { caller } = lab.connect();
    const seen = [];
    lab.network.loses = (text) => void (text.startsWith("SIP/2.0 200") && seen.push(ends(lab).length));
    caller.request("BYE");
    expect(seen).toEqual([2]);
  });

  it("are not written in the mode off", async () => {
    const lab = await startLab(withCdr({ mode: "off" }));
    hangUp(lab.connect());
    expect(recordFiles(lab.data)).toEqual([]);
  });

  it("fail validation with an unknown variable, or a RADIUS mode without a server", async () => {
    const { errors } = await faultsOf(withCdr({ end_template: "@{Caled}", mode: "both" }));
    expect(errors).toEqual([
      expect.stringMatching(/@\{Caled\}, which is not a variable/),
      expect.stringMatching(/needs an Accounting server/),
    ]);
  });

  it("wait in memory, with an alarm, while they cannot be written", async () => {
    const lab = await startLab();
    lab.allowsErrors = true;
    rmSync(join(lab.data, "cdr"), { recursive: true });
    hangUp(lab.connect());
    expect(lab.status().conditions).toMatchObject([{ type: "disk", subject: "cdr", severity: "critical" }]);
    mkdirSync(join(lab.data, "cdr"));
    lab.advance(1000);
    expect(recordLines(lab.data)).toHaveLength(4);
    expect(lab.status().conditions.filter(({ severity }) => severity === "critical")).toEqual([]);
  });
});

describe("record files", () => {
  it("are closed by age, compressed, and deleted in the end", async () => {
    const lab = await startLab(withCdr({ rotate_every: "1 minute", keep_for: "1 hour" }));
    hangUp(lab.connect());
    lab.advance(60_000);
    await eventually(() => expect(recordFiles(lab.data)).toEqual(["20260105T120000.000Z_20260105T120100.000Z.log.gz"]));
    expect(recordLines(lab.data)).toHaveLength(4);
    writeFileSync(join(lab.data, "cdr", "notes.txt"), "");
    lab.advance(2 * 3_600_000);
    await eventually(() => expect(recordFiles(lab.data)).toEqual(["notes.txt"]));
  });

  it("are closed by size", async () => {
    const template = "x".repeat(8191);
    const lab = await startLab(
      withCdr({ rotate_megabytes: 1, compress: false, start_template: template, end_template: template }),
    );
    for (let count = 0; count < 33; count++) hangUp(lab.connect());
    expect(recordFiles(lab.data).map((name) => statSync(join(lab.data, "cdr", name)).size)).toEqual([
      2 ** 20,
      4 * 8192,
    ]);
  });

  it("hold one layout each", async () => {
    const lab = await startLab(withCdr({ compress: false }));
    const call = lab.connect();
    await lab.activate(withCdr({ compress: false, format: "csv" }));
    hangUp(call);
    expect(recordFiles(lab.data)).toEqual([expect.stringMatching(/Z\.log$/), expect.stringMatching(/_open\.csv$/)]);
    expect(recordLines(lab.data).map((line) => line.split(",")[1])).toEqual([
      "BEG",
      "BEG",
      "StatusType",
      "Stop",
      "Stop",
    ]);
  });
});

describe("each answered leg has exactly one end record", () => {
  it("when the gateway stops", async () => {
    const lab = await startLab();
    lab.connect();
    await lab.stop();
    await lab.start();
    expect(ends(lab).map((end) => end.TerminationSource)).toEqual(["Engine", "Engine"]);
  });

  it("when the call goes on after a crash, with its route's value", async () => {
    const bodies = [
      withCdr({ end_template: "@{CustomCdrValue} @{IncomingNAP}" }),
      { routes: { out: { custom_attributes: { CustomCdrValue: "gold" } } } },
    ];
    const lab = await startLab(...bodies);
    const call = lab.connect();
    lab.crash();
    await lab.start(...bodies);
    hangUp(call);
    expect(recordLines(lab.data).slice(2)).toEqual(["gold pbx", "gold pbx"]);
  });

  it("when the call cannot go on after a crash", async () => {
    const lab = await startLab();
    lab.connect();
    lab.crash();
    await lab.start({ sip_stacks: { sip: { sip_transport_servers: { voip0_ts_5060: { port: 5070 } } } } });
    expect(ends(lab).map((end) => end.TerminationCause)).toEqual(["SYNC_DROP", "SYNC_DROP"]);
  });

  it.each([0, 100, Infinity])("when a crash left %d bytes of them in the file", async (written) => {
    const lab = await startLab();
    const call = lab.connect();
    const before = statSync(openFile(lab)).size;
    hangUp(call);
    const whole = recordLines(lab.data);
    if (written < Infinity) truncateSync(openFile(lab), before + written);
    for (let restarts = 0; restarts < 2; restarts++) {
      lab.crash();
      await lab.start();
      expect([recordLines(lab.data), lab.status().activeCalls]).toEqual([whole, 0]);
    }
  });

  it("when their file was closed and collected before a crash", async () => {
    const lab = await startLab(withCdr({ rotate_every: "1 second", compress: false }));
    hangUp(lab.connect());
    lab.advance(1000);
    rmSync(openFile(lab));
    lab.crash();
    await lab.start();
    expect(recordFiles(lab.data)).toEqual([]);
  });
});

describe("RADIUS accounting", () => {
  async function startAccounted(mode = "radius", client = {}) {
    const server = await fakeRadius();
    const bodies = [
      withCdr({ mode }),
      {
        radius_clients: { radius_client: client },
        radius_servers: { billing: radiusAt(server, { server_type: "Accounting" }) },
      },
    ];
    const lab = await startLab(...bodies);
    /** Waits for real packets, and moves the clock on by `step` each time that it looks. */
    const until = (check, step = 0) => eventually(() => [lab.advance(step), check()]);
    const drained = (step) => until(() => expect(lab.status().details.records.spooled_cnt).toBe(0), step);
    const failed = () => until(() => expect(lab.status().conditions).toMatchObject([{ type: "server_down" }]), 1000);
    return { lab, server, bodies, until, drained, failed };
  }
  const statusOf = (request) => request[40].readUInt32BE();
  const distinct = (requests) => new Set(requests.map((request) => `${request[44]} ${statusOf(request)}`)).size;

  it("sends Start, Interim-Update and Stop for each leg", async () => {
    const { lab, server, drained } = await startAccounted("radius", { interim_interval: "1 minute" });
    const call = lab.connect();
    await drained();
    lab.advance(60_000);
    await drained();
    lab.advance(5000);
    hangUp(call);
    await drained();
    const outgoing = server.requests.filter((request) => String(request["9.26"]) === "originate");
    expect(outgoing.map((request) => [statusOf(request), request[46]?.readUInt32BE()])).toEqual([
      [1, undefined],
      [3, 60],
      [2, 65],
    ]);
    expect([1, 30, 32, "9.2", "9.29", "9.30", "9.115", "21776.22"].map((id) => String(outgoing[2][id]))).toEqual([
      "pbx",
      "5550100",
      "system_1",
      "carrier",
      "12:01:05.000 UTC Mon Jan 05 2026",
      "200",
      "connectedLeg",
      "NORMAL",
    ]);
    lab.advance(120_000);
    expect([lab.status().details.records.spooled_cnt, server.requests.length, recordFiles(lab.data)]).toEqual([
      0,
      6,
      [],
    ]);
  });

  it("spools while the server is down, across a crash, and then tells the delay", async () => {
    const { lab, server, bodies, drained, failed } = await startAccounted();
    server.answer = () => undefined;
    hangUp(lab.connect());
    await failed();
    // A promise that is still to run would set timers for a gateway that has crashed.
    await lab.settle();
    lab.crash();
    lab.advance(600_000);
    const taken = [];
    server.answer = (request) => request[41].readUInt32BE() >= 600 && taken.push(request) && server.usual(request);
    await lab.start(...bodies);
    await drained();
    expect(taken.map(statusOf)).toEqual([1, 1, 2, 2]);
    await lab.stop();
    expect((await lab.start(...bodies)).status().details.records.spooled_cnt).toBe(0);
  });

  it("falls back to text once for each record that no server takes", async () => {
    const { lab, server, bodies, until, drained, failed } = await startAccounted("radius_with_text_fallback");
    hangUp(lab.connect());
    await drained();
    expect(recordLines(lab.data)).toEqual([]);
    server.answer = () => undefined;
    for (let count = 0; count < 30; count++) hangUp(lab.connect());
    await failed();
    hangUp(lab.connect());
    await until(() => expect(recordLines(lab.data)).toHaveLength(124));
    await lab.stop();
    await lab.start(...bodies);
    await failed();
    server.answer = server.usual;
    await drained(1000);
    expect([recordLines(lab.data).length, distinct(server.requests)]).toEqual([124, 128]);
  });

  it("is not held up by records that the server will not take", async () => {
    const { lab, server, until } = await startAccounted();
    server.answer = (request) => String(request[30]) !== "666" && server.usual(request);
    for (let count = 0; count < 17; count++) hangUp(lab.connect({ called: "666" }));
    for (let count = 0; count < 20; count++) hangUp(lab.connect());
    await until(() => expect(lab.status().details.records).toMatchObject({ radius_cnt: 80, spooled_cnt: 68 }), 1000);
  });

  it("backs off from an ignored Start, holds its Stop, and goes on trusting the server", async () => {
    const { lab, server, until, drained } = await startAccounted();
    const isOutgoing = (request) => String(request["9.26"]) === "originate";
    const outgoing = () => server.requests.filter(isOutgoing);
    const status = () => lab.status().elements.get("radius_servers/billing");
    server.answer = (request) => !(isOutgoing(request) && statusOf(request) === 1) && server.usual(request);
    const call = lab.connect();
    await until(() => expect(lab.status().details.records.radius_cnt).toBe(1));
    await until(() => expect(status().timeout_cnt).toBeGreaterThanOrEqual(5), 1000);
    expect(status().state).toBe("Active");
    hangUp(call);
    await until(() => expect(lab.status().details.records.radius_cnt).toBe(2));
    expect(outgoing().map(statusOf)).not.toContain(2);
    // Five tries of 3 seconds, with pauses of 1, 2, 4 and 8 between them.
    expect(outgoing().at(-1)[41].readUInt32BE()).toBeGreaterThanOrEqual(27);
    server.answer = server.usual;
    await drained(1000);
    expect(outgoing().map(statusOf).join("")).toMatch(/^1+2+$/);
  });

  it("finds out by an Interim-Update that a silent server is up", async () => {
    const { lab, server, until, failed } = await startAccounted("radius", { interim_interval: "1 minute" });
    lab.connect();
    await until(() => expect(lab.status().details.records.radius_cnt).toBe(2));
    server.answer = (request) => statusOf(request) === 3 && server.usual(request);
    hangUp(lab.connect());
    await failed();
    await until(() => expect(lab.status().details.records.radius_cnt).toBeGreaterThan(2), 1000);
  });

  it("writes text, with an alarm, once the spool is full", async () => {
    const { lab, server } = await startAccounted("radius", { spool_megabytes: 1 });
    server.answer = () => undefined;
    for (let count = 0; count < 300; count++) hangUp(lab.connect());
    const { details, conditions } = lab.status();
    expect(details.records.spooled_cnt + recordLines(lab.data).length).toBe(1200);
    expect(conditions).toMatchObject([{ type: "disk", subject: "spool" }]);
  });
});
