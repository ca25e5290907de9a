/** Rounds of random faults under calls and configuration writes, and then a count of what is missing or twice there. */
import { chmodSync, existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CONFIG, PASSWORD } from "../../test/support/api.js";
import { CLI, launch } from "../../test/support/processes.js";
import { fakeRadius, radiusAt, recordLines, textRecords } from "../../test/support/records.js";
import { eventually, freePort } from "../../test/support/resources.js";
import { napAt } from "../../test/support/tree.js";
import { send } from "../measure.js";
import { fillableDisk } from "./disk.js";
import { Phones } from "./phones.js";

const FAULTS = ["full", "full", "cdr", "spool", "calls", "store", "recent-calls", "moved", "none"];
const ENDINGS = ["SIGKILL", "SIGKILL", "SIGTERM", "none", "none", "none"];
const REPAIRS = ["before the end", "before the start", "after the start"];
const STOP = 2;
const WHOLE_LINE = /^[-\d]{10} [\d:.+]{17},(BEG|END)(,\w+='[^']*')+$/;

/** Park and Miller's generator. The function returns a whole number below its argument. */
function seeded(seed) {
  let state = (seed % 2_147_483_646) + 1;
  return (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
}

/** The seed alone decides the rounds. Where in its work a kill finds the gateway is up to the machine. */
function* roundsOf(count, seed) {
  const below = seeded(seed);
  const pick = (choices) => choices[below(choices.length)];
  for (let number = 1; number <= count; number++) {
    const fault = pick(FAULTS);
    const ending = pick(fault === "none" ? ["SIGKILL", "SIGTERM"] : ENDINGS);
    yield { number, fault, ending, repair: pick(REPAIRS), calls: 1 + below(4), delay: below(12) };
  }
}

function setModes(folder, folderMode, fileMode) {
  chmodSync(folder, folderMode);
  if (fileMode === undefined) return;
  for (const name of readdirSync(folder)) {
    try {
      chmodSync(join(folder, name), fileMode);
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
    }
  }
}

class FaultRun {
  /** The names of the routes whose creation was acknowledged. */
  acknowledged = [];
  routes = 0;

  async open(rounds) {
    this.disk = await fillableDisk(48 + Math.ceil(rounds / 20));
    this.radius = await fakeRadius();
    this.sipPort = await freePort();
    const ports = { pbx: await freePort(), carrier: await freePort() };
    this.phones = await new Phones().open(ports, this.sipPort);
    await this.start();
    const configuration = {
      naps: { pbx: napAt(ports.pbx), carrier: napAt(ports.carrier) },
      routes: { out: { nap: "pbx", remapped_nap: "carrier" } },
      gateways: { gateway: { overload_delay: "1 minute", cdr: { mode: "both", rotate_every: "1 second" } } },
      radius_servers: { billing: radiusAt(this.radius, { server_type: "Accounting" }) },
    };
    await this.request("PUT", CONFIG, configuration);
    await this.request("PUT", "/systems/system_1", { target_configuration: "config_1" });
    for (const name of ["moved/cdr", "recent-calls"]) mkdirSync(join(this.disk.data, name), { recursive: true });
    return this;
  }

  async request(method, path, body = undefined) {
    return JSON.parse(await send(method, this.url + path, body && JSON.stringify(body)));
  }

  async start() {
    const flags = ["--data", this.disk.dataInside, "--port", "0", "--sip-port", String(this.sipPort)];
    const [command, ...args] = [...this.disk.prefix, process.execPath, CLI, "serve", ...flags, "--drain", "0 seconds"];
    this.server = launch(command, args, { env: { TRUNKLINE_ROOT_PASSWORD: PASSWORD } });
    [, this.url] = await this.server.waitFor(/listening on (http:[^"\s]+)/);
  }

  /** Starts calls, hang-ups and a write. Some calls always stay up. Resolves once the write has its reply. */
  async startTraffic({ calls }) {
    const { phones } = this;
    for (const caller of [...phones.up.values()].slice(0, -2)) phones.hangUp(caller);
    for (let count = 0; count < calls; count++) phones.dial();
    const name = `r${++this.routes}`;
    const route = { name, nap: "carrier", called: String(this.routes), remapped_nap: "pbx" };
    await this.request("POST", `${CONFIG}/routes`, route).then(
      () => this.acknowledged.push(name),
      () => undefined,
    );
  }

  /** No fault may keep the gateway from answering. */
  async carryTraffic(round) {
    await this.startTraffic(round);
    await eventually(() => {
      if (this.phones.waiting.size > 0) throw new Error(`${this.phones.waiting.size} requests have no response`);
    });
  }

  /** Returns the repair. */
  async inflict(fault) {
    const { disk } = this;
    if (fault === "none") return () => undefined;
    if (fault === "full") {
      await disk.fill(this.server.pid);
      return () => disk.empty(this.server.pid);
    }
    if (fault === "moved") return this.moveOpenFile();
    // A gateway that can open neither the store nor the journal of calls has nowhere to keep anything.
    const filesToo = fault !== "store" && fault !== "calls";
    setModes(join(disk.data, fault), 0o500, filesToo ? 0o400 : undefined);
    return () => setModes(join(disk.data, fault), 0o700, filesToo ? 0o600 : undefined);
  }

  /** As logrotate would. */
  moveOpenFile() {
    const { data } = this.disk;
    for (const name of readdirSync(join(data, "cdr")).filter((name) => name.includes("_open."))) {
      try {
        renameSync(join(data, "cdr", name), join(data, "moved/cdr", name));
      } catch (error) {
        if (existsSync(join(data, "cdr", name))) throw error;
      }
    }
    return () => undefined;
  }

  async play(round) {
    const repair = await this.inflict(round.fault);
    await this.carryTraffic(round);
    const isImitated = round.fault === "full" && !this.disk.isReal;
    const repairs = round.ending === "none" || isImitated ? "before the end" : round.repair;
    if (repairs === "before the end") await repair();
    if (isImitated) await this.carryTraffic(round);
    if (round.ending === "none") return;
    const written = this.startTraffic(round);
    await sleep(round.delay);
    await this.end(round.ending);
    await written;
    if (repairs === "before the start") await repair();
    await this.start();
    if (repairs !== "after the start") return;
    await this.carryTraffic(round);
    await repair();
  }

  async end(signal) {
    const result = await this.server.stop(signal);
    if (result !== (signal === "SIGKILL" ? signal : 0))
      throw new Error(`The gateway ended with ${result}:\n${this.server.stderr.slice(-2000)}`);
    this.phones.waiting.clear();
  }

  async audit() {
    const routes = await this.request("GET", `${CONFIG}/routes`);
    await this.request("POST", "/systems/system_1/lock", { grace: "0 seconds" });
    await eventually(async () => {
      const { records, call_legs: legs } = await this.request("GET", "/status");
      if (records.spooled_cnt + legs.call_legs > 0) throw new Error(`Work is left: ${JSON.stringify([records, legs])}`);
    }, 90_000);
    await this.end("SIGTERM");

    const legsIn = (kind) =>
      [this.disk.data, join(this.disk.data, "moved")]
        .flatMap((data) => textRecords(data, kind))
        .map((record) => `${record.Called} ${record.Direction}`);
    const ends = new Map();
    for (const leg of legsIn("END")) ends.set(leg, (ends.get(leg) ?? 0) + 1);
    const stops = this.radius.requests.filter((request) => request[40]?.readUInt32BE() === STOP);
    const stopped = new Set(stops.map((request) => `${request[30]} ${request["9.26"]}`));
    const legs = [...new Set([...this.phones.answered, ...legsIn("BEG")])];
    const lines = [this.disk.data, join(this.disk.data, "moved")].flatMap(recordLines);
    const linesOf = (leg) => lines.filter((line) => line.includes(`Called='${leg.split(" ")[0]}'`));
    return {
      tornLines: lines.filter((line) => !WHOLE_LINE.test(line)),
      /** The records of the first calls that have too few ends or too many. */
      evidence: legs
        .filter((leg) => ends.get(leg) !== 1)
        .slice(0, 10)
        .flatMap(linesOf),
      isDiskReal: this.disk.isReal,
      writes: this.acknowledged.length,
      legs: legs.length,
      lostWrites: this.acknowledged.filter((name) => !(name in routes)),
      withoutEnd: legs.filter((leg) => !ends.has(leg)),
      endedTwice: legs.filter((leg) => ends.get(leg) > 1),
      withoutStop: legs.filter((leg) => !stopped.has(leg)),
    };
  }
}

export async function runFaults(count, seed, onRound = () => undefined) {
  const run = await new FaultRun().open(count);
  for (const round of roundsOf(count, seed)) {
    onRound({ ...round, firstCall: run.phones.lastNumber + 1 });
    await run.play(round).catch((cause) => {
      throw new Error(`Round ${JSON.stringify(round)} failed:\n${run.server.stdout.slice(-2000)}`, { cause });
    });
  }
  return run.audit();
}
