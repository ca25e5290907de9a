/**
 * One Ruby VM. It calls the module's exports itself: the package's own binding always connects Ruby to JavaScript's
 * globals, and holds handles that a copy of the memory would not bring back.
 */
import { PAGE, type RubyBinary } from "./binary.js";
import { systemCalls, UNSUPPORTED, type WasiHost } from "./wasi.js";

const START = "ruby-init: func(args: list<string>) -> ()";
const EVALUATE = "rb-eval-string-protect: func(str: string) -> tuple<handle<rb-abi-value>, s32>";
const INTERN = "rb-intern: func(name: string) -> u32";
const CALL =
  "rb-funcallv-protect: func(recv: handle<rb-abi-value>, mid: u32, args: list<handle<rb-abi-value>>) -> tuple<handle<rb-abi-value>, s32>";
const ARGUMENTS = ["ruby", "-EUTF-8", "--disable-gems", "-e_=0"];

type Export = "_initialize" | "cabi_realloc" | typeof START | typeof EVALUATE | typeof INTERN | typeof CALL;
type Exports = Record<Export, (...args: number[]) => number> & {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
};

declare const WebAssembly: {
  Module: { imports(module: object): { module: string; name: string }[] };
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** Room for a script and some thousands of routes. A memory that has had to grow cannot be used for another. */
const HEADROOM = 8 * 2 ** 20;
const ZEROS = new Uint8Array(PAGE);

/** A VM at rest, which is no more than its memory. */
export interface Snapshot {
  readonly module: object;
  readonly size: number;
  /** At rest the stack is empty, so nothing below this is kept. */
  readonly stackTop: number;
  /** Ruby before any script. That one is in shared memory, so other threads get it without a copy. */
  readonly base?: Snapshot;
  /** Where the pages start that differ from those of the base, or else from zeros, and what they hold. */
  readonly starts: readonly number[];
  readonly pages: Uint8Array;
  /** The Ruby object and the name of its method that `run` calls. */
  readonly entry: readonly [receiver: number, method: number];
}

/** By where they start. All others hold zeros. */
function pagesOf(snapshot: Snapshot | undefined): Map<number, Uint8Array> {
  if (!snapshot) return new Map();
  const pages = pagesOf(snapshot.base);
  snapshot.starts.forEach((start, at) => pages.set(start, snapshot.pages.subarray(at * PAGE, (at + 1) * PAGE)));
  return pages;
}

function startsThatDiffer(memory: Buffer, from: number, pages: ReadonlyMap<number, Uint8Array>): number[] {
  const starts: number[] = [];
  for (let at = from; at < memory.length; at += PAGE)
    if (memory.compare(pages.get(at) ?? ZEROS, 0, PAGE, at, at + PAGE) !== 0) starts.push(at);
  return starts;
}

type SystemCalls = ReturnType<typeof systemCalls>;

function instantiate(module: object, system: () => SystemCalls): Exports {
  const closed = () => {
    throw new Error("scripts cannot reach JavaScript");
  };
  const imports: Record<string, Record<string, unknown>> = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    const isHandle = name.endsWith("_rb-abi-value");
    const given = group.startsWith("wasi_") ? (...args: never[]) => system()[name]?.(...args) ?? UNSUPPORTED : closed;
    (imports[group] ??= {})[name] = isHandle ? (pointer: number) => pointer : given;
  }
  return new WebAssembly.Instance(module, imports).exports;
}

/** Copies bytes into memory that the callee frees. */
function pass(exports: Exports, content: Uint8Array): [start: number, length: number] {
  const start = exports.cabi_realloc(0, 0, 4, content.length);
  new Uint8Array(exports.memory.buffer).set(content, start);
  return [start, content.length];
}

/** The value of a call that Ruby protects, given where it left the value and the status. */
function valueAt({ memory }: Exports, result: number): number {
  const [value = 0, status] = new Int32Array(memory.buffer, result, 2);
  if (status !== 0) throw new Error("it broke the interpreter");
  return value;
}

export class Machine {
  private readonly exports: Exports;
  private system: SystemCalls = {};
  private entry: Snapshot["entry"] = [0, 0];
  /** False once a run has failed to return, which leaves more than the memory in no known state. */
  private isAtRest = true;

  private constructor(
    private readonly module: object,
    private readonly stackTop: number,
  ) {
    this.exports = instantiate(module, () => this.system);
  }

  /** `source` evaluates to the object whose method `run` is the way in. */
  static boot({ module, segments, stackTop }: RubyBinary, wasiHost: WasiHost, source: string): Machine {
    const machine = new Machine(module, stackTop);
    const { exports, memory } = machine;
    for (const { start, bytes } of segments) memory.set(bytes, start);
    machine.connect(wasiHost);
    exports._initialize();
    const list = Uint32Array.from(ARGUMENTS.flatMap((word) => pass(exports, Buffer.from(`${word}\0`))));
    exports[START](pass(exports, new Uint8Array(list.buffer))[0], ARGUMENTS.length);
    const receiver = valueAt(exports, exports[EVALUATE](...pass(exports, Buffer.from(`${source}\0`))));
    machine.entry = [receiver, exports[INTERN](...pass(exports, Buffer.from("run\0")))];
    // Shrinking the block leaves its room to the allocator.
    exports.cabi_realloc(exports.cabi_realloc(0, 0, 4, HEADROOM), HEADROOM, 4, 4);
    return machine;
  }

  /** Takes over `spare` if it can, since comparing a memory costs far less than getting a new one from the system. */
  static restore(snapshot: Snapshot, wasiHost: WasiHost, spare?: Machine): Machine {
    const isReusable = spare?.isAtRest && spare.memory.length <= snapshot.size;
    const machine = isReusable ? spare : new Machine(snapshot.module, snapshot.stackTop);
    machine.exports.memory.grow((snapshot.size - machine.memory.length) / PAGE);
    const { memory } = machine;
    const pages = pagesOf(snapshot);
    for (const start of machine === spare ? startsThatDiffer(memory, snapshot.stackTop, pages) : pages.keys())
      memory.set(pages.get(start) ?? ZEROS, start);
    machine.entry = snapshot.entry;
    machine.connect(wasiHost);
    return machine;
  }

  /** After this has thrown, or was interrupted, the machine is of no more use. */
  run(): void {
    this.isAtRest = false;
    valueAt(this.exports, this.exports[CALL](...this.entry, 0, 0));
    this.isAtRest = true;
  }

  snapshot(base?: Snapshot): Snapshot {
    const { memory, module, stackTop, entry } = this;
    const starts = startsThatDiffer(memory, stackTop, pagesOf(base));
    // The collector does not count shared memory, so it would let that of many activations pile up.
    const pages = base
      ? new Uint8Array(starts.length * PAGE)
      : new Uint8Array(new SharedArrayBuffer(starts.length * PAGE));
    starts.forEach((start, index) => memory.copy(pages, index * PAGE, start, start + PAGE));
    return { module, size: memory.length, stackTop, base, starts, pages, entry };
  }

  private get memory(): Buffer {
    return Buffer.from(this.exports.memory.buffer);
  }

  private connect(wasiHost: WasiHost): void {
    this.system = systemCalls(() => this.exports.memory.buffer, wasiHost);
  }
}
