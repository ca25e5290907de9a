/**
 * One Ruby VM. It calls the module's exports itself: the package's own binding always connects Ruby to JavaScript's
 * globals, and holds handles that a copy of the memory would not bring back.
 */
import { PAGE } from "./binary.js";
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

/** A VM at rest, which is no more than its memory. Other threads get it without a copy. */
export interface Snapshot {
  readonly module: object;
  readonly size: number;
  /** Where the pages start that differ from those of a new instance, and what they hold. */
  readonly starts: readonly number[];
  readonly pages: Uint8Array;
  /** The Ruby object and the name of its method that `run` calls. */
  readonly entry: readonly [receiver: number, method: number];
}

function instantiate(module: object, wasiHost: WasiHost): Exports {
  const system = systemCalls(() => exports.memory.buffer, wasiHost);
  const closed = () => {
    throw new Error("scripts cannot reach JavaScript");
  };
  const imports: Record<string, Record<string, unknown>> = {};
  for (const { module: group, name } of WebAssembly.Module.imports(module)) {
    const isHandle = name.endsWith("_rb-abi-value");
    const given = group.startsWith("wasi_") ? (system[name] ?? (() => UNSUPPORTED)) : closed;
    (imports[group] ??= {})[name] = isHandle ? (pointer: number) => pointer : given;
  }
  const { exports }: { exports: Exports } = new WebAssembly.Instance(module, imports);
  return exports;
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
  private constructor(
    private readonly module: object,
    private readonly exports: Exports,
    private readonly entry: Snapshot["entry"],
  ) {}

  /** `source` evaluates to the object whose method `run` is the way in. */
  static boot(module: object, wasiHost: WasiHost, source: string): Machine {
    const exports = instantiate(module, wasiHost);
    exports._initialize();
    const list = Uint32Array.from(ARGUMENTS.flatMap((word) => pass(exports, Buffer.from(`${word}\0`))));
    exports[START](pass(exports, new Uint8Array(list.buffer))[0], ARGUMENTS.length);
    const receiver = valueAt(exports, exports[EVALUATE](...pass(exports, Buffer.from(`${source}\0`))));
    return new Machine(module, exports, [receiver, exports[INTERN](...pass(exports, Buffer.from("run\0")))]);
  }

  static restore({ module, size, starts, pages, entry }: Snapshot, wasiHost: WasiHost): Machine {
    const exports = instantiate(module, wasiHost);
    exports.memory.grow((size - exports.memory.buffer.byteLength) / PAGE);
    const memory = new Uint8Array(exports.memory.buffer);
    starts.forEach((start, index) => memory.set(pages.subarray(index * PAGE, (index + 1) * PAGE), start));
    return new Machine(module, exports, entry);
  }

  /** After this has thrown, or was interrupted, the machine is of no more use. */
  run(): void {
    valueAt(this.exports, this.exports[CALL](...this.entry, 0, 0));
  }

  snapshot(wasiHost: WasiHost): Snapshot {
    const memory = Buffer.from(this.exports.memory.buffer);
    const fresh = Buffer.from(instantiate(this.module, wasiHost).memory.buffer);
    const zeros = Buffer.alloc(PAGE);
    const starts: number[] = [];
    for (let at = 0; at < memory.length; at += PAGE)
      if (!memory.subarray(at, at + PAGE).equals(at < fresh.length ? fresh.subarray(at, at + PAGE) : zeros))
        starts.push(at);
    const pages = new Uint8Array(new SharedArrayBuffer(starts.length * PAGE));
    starts.forEach((start, index) => memory.copy(pages, index * PAGE, start, start + PAGE));
    return { module: this.module, size: memory.length, starts, pages, entry: this.entry };
  }
}
