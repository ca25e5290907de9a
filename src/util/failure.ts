import { isObject, listOf, objectOf, textOf, type Json, type JsonObject } from "./json.js";

/** One thing wrong, or doubtful, at one place in the tree or in a request. */
export type Fault = {
  readonly path: string;
  readonly message: string;
  /** Of a broken route rule: a body for simulate that breaks it. */
  readonly example?: JsonObject;
};

/** An error meant for the user, with the HTTP status that tells its kind. */
export class Failure extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors: readonly Fault[] = [{ path: "", message }],
    readonly warnings: readonly Fault[] = [],
  ) {
    super(message);
  }
}

const MOST_FAULTS = 1000;

/** Collects faults, up to a bound past which it only counts them. */
export class Faults {
  private readonly kept: Fault[] = [];
  count = 0;

  add(path: string, message: string, example?: JsonObject): void {
    if (++this.count <= MOST_FAULTS) this.kept.push({ path, message, ...(example && { example }) });
  }

  list(): Fault[] {
    const more = this.count - this.kept.length;
    return more > 0 ? [...this.kept, { path: "", message: `and ${more} more` }] : [...this.kept];
  }
}

/** The first few faults, as one sentence. */
export function summarize(faults: readonly Fault[]): string {
  const shown = faults.slice(0, 3).map((fault) => fault.message);
  return [...shown, ...(faults.length > 3 ? ["and more"] : [])].join("; ");
}

export function messageOf(error: unknown): string {
  const hasMessage = typeof error === "object" && error !== null && "message" in error;
  return hasMessage ? String(error.message) : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): string {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : "";
}

/** What `check` throws, as text, if it throws. */
export function complaintOf(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The body of a refusal that has one cause. */
export const refusalBody = (message: string): { message: string; errors: Fault[] } => ({
  message,
  errors: [{ path: "", message }],
});

/** The `errors` or `warnings` of a reply. */
export const faultsIn = (list: Json | undefined): Fault[] =>
  listOf(list)
    .map(objectOf)
    .map(({ path, message, example }) => ({
      path: textOf(path),
      message: textOf(message),
      ...(isObject(example) && { example }),
    }));
