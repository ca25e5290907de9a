import { Failure, messageOf, type Fault } from "./failure.js";

/** Such as a Worker or a MessagePort. */
interface Port {
  on(event: "message", listener: (message: Message) => void): unknown;
  postMessage(message: object): void;
}

/** Functions of one structured-cloneable argument. */
type Methods<Api> = Record<keyof Api, (input: never) => unknown>;

// Both ends are built from the same Api type, so a payload is whatever its receiver expects.
type Message =
  | { id: number; method: string; input: never }
  | { id: number; output: never }
  | { id: number; error: { message: string; status?: number; errors?: readonly Fault[] } };

/** Typed calls between two threads or processes: this end serves `methods`, and calls those of `Remote`. */
export class Rpc<Remote extends Methods<Remote>> {
  private readonly pending = new Map<number, { resolve: (output: never) => void; reject: (error: Error) => void }>();
  private readonly methods: Map<string, (input: never) => unknown>;
  private lastId = 0;
  private closed: Error | undefined;

  constructor(
    private readonly port: Port,
    methods: Readonly<Record<string, (input: never) => unknown>> = {},
  ) {
    this.methods = new Map(Object.entries(methods));
    port.on("message", (message: Message) => this.receive(message));
  }

  call<Name extends keyof Remote>(
    method: Name,
    input: Parameters<Remote[Name]>[0],
  ): Promise<Awaited<ReturnType<Remote[Name]>>> {
    if (this.closed) return Promise.reject(this.closed);
    return new Promise((resolve, reject) => {
      this.port.postMessage({ id: ++this.lastId, method, input });
      this.pending.set(this.lastId, { resolve, reject });
    });
  }

  /** A call that needs no answer. */
  tell<Name extends keyof Remote>(method: Name, input: Parameters<Remote[Name]>[0]): void {
    this.port.postMessage({ id: 0, method, input });
  }

  /** Fails every call, present and future, because the other end has gone. */
  close(reason: Error): void {
    this.closed ??= reason;
    for (const call of this.pending.values()) call.reject(reason);
    this.pending.clear();
  }

  private receive(message: Message): void {
    if ("method" in message) {
      if (message.id === 0) this.methods.get(message.method)?.(message.input);
      else void this.answer(message.id, message.method, message.input);
      return;
    }
    const call = this.pending.get(message.id);
    this.pending.delete(message.id);
    if ("output" in message) return call?.resolve(message.output);
    const { status, message: text, errors } = message.error;
    call?.reject(status === undefined ? new Error(text) : new Failure(status, text, errors));
  }

  private async answer(id: number, method: string, input: never): Promise<void> {
    try {
      this.port.postMessage({ id, output: await this.methods.get(method)?.(input) });
    } catch (error) {
      const kind = error instanceof Failure ? { status: error.status, errors: error.errors } : {};
      this.port.postMessage({ id, error: { message: messageOf(error), ...kind } });
    }
  }
}
