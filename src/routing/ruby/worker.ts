/** The thread of one Ruby VM. */
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from "node:worker_threads";
import { Rpc } from "../../util/rpc.js";
import { compileRuby } from "./binary.js";
import { bootWorld, readLibrary } from "./host.js";
import { finishesWithin } from "./interrupt.js";
import { Machine, type Snapshot } from "./machine.js";
import { Program } from "./program.js";
import type { Control, Job, Result, ScriptOutcome, Start } from "./protocol.js";

/** Setting a time limit costs as much as routing a call, so all that start within this long share one. */
const SHIFT_MILLISECONDS = 50;
/** A loaded script is copied by the thread that carries calls, which must not take long. */
const LARGEST_PASSED_ON = 16 * 2 ** 20;

// Node types all that comes from another thread as `any`.
const started: (data: typeof workerData) => Start = (data: Start) => data;
const { port, bell } = started(workerData);
const receive: (port: MessagePort) => { message: Job } | undefined = receiveMessageOnPort;

let booted: Snapshot | undefined;
let spare: Machine | undefined;
let program: Program | undefined;
let routeParts: string[] = [];

function reply({ id }: Job, outcome: ScriptOutcome): void {
  port.postMessage({ id, outcome } satisfies Result);
}

/** The next job, if one comes by then. */
function nextBy(deadline: number): Job | undefined {
  if (performance.now() > deadline) return undefined;
  const rung = Atomics.load(bell, 0);
  const waiting = receive(port);
  if (!waiting) Atomics.wait(bell, 0, rung, deadline - performance.now());
  return (waiting ?? receive(port))?.message;
}

/** Routes `first` and those that follow it within a shift. */
function work(running: Program, first: Job, isRetry = false): void {
  let job: Job | undefined = first;
  const { timeout } = running;
  running.prepare();
  const deadline = performance.now() + SHIFT_MILLISECONDS;
  const used = process.cpuUsage();
  const isDone = finishesWithin(SHIFT_MILLISECONDS + timeout, () => {
    while (job) {
      running.host.update(job.naps);
      reply(job, running.route(job));
      job = undefined;
      if (running.isReady) job = nextBy(deadline);
    }
  });
  if (!isDone && job) {
    // If the whole process stood still, as on a machine that is paused or swamped, the script is not to blame.
    const { user, system } = process.cpuUsage(used);
    if (!(isRetry && job === first) && (user + system) / 1000 < timeout / 10) {
      running.discard();
      running.host.output.take();
      return work(running, job, true);
    }
    reply(job, running.abandon(job, `it was stopped after ${timeout} milliseconds`));
  }
  running.prepare();
}

function boot(): Snapshot {
  const library = readLibrary();
  spare = Machine.boot(compileRuby(), bootWorld(library), library["trunkline/host"] ?? "");
  return spare.snapshot();
}

/** Ends the program, if there is one, and gives a machine for the next. */
function takeMachine(): Machine | undefined {
  const machine = program?.machine ?? spare;
  program = undefined;
  spare = undefined;
  return machine;
}

const control: Control = {
  boot: (given) => (booted = given ?? boot()),
  addRoutes: (part) => void routeParts.push(part),
  load({ plan, ruby, milliseconds }) {
    const parts = routeParts;
    routeParts = [];
    booted ??= boot();
    program = new Program(plan, ruby, { booted, routeParts: parts, milliseconds }, takeMachine());
    const { warnings, loaded, host } = program;
    return host.canBeResumed && loaded.snapshot.pages.length <= LARGEST_PASSED_ON ? { warnings, loaded } : { warnings };
  },
  resume({ plan, ruby, loaded }) {
    booted = loaded.snapshot.base;
    program = new Program(plan, ruby, loaded, takeMachine());
    return program.warnings;
  },
  reset: () => program?.reset(),
};

if (parentPort) new Rpc(parentPort, { ...control });
port.on("message", (job: Job) => program && work(program, job));
