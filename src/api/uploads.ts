/** Bounds the bytes of the bodies that are being received or worked on at once. */
import type { ServerResponse } from "node:http";
import { Failure } from "../util/failure.js";
import { HEAP_SIZE, MEBIBYTE } from "../util/heap.js";

/** Everyday requests are never made to wait for an import. The number of connections bounds them. */
const SMALL = 64 * 1024;

export class Busy extends Failure {
  readonly retryAfterSeconds = 2;

  constructor() {
    super(503, "The server is busy with other large requests. Nothing was changed; send this one again shortly");
  }
}

type Exchange = Pick<ServerResponse, "writableEnded">;

export class Uploads {
  private readonly sizes = new Map<Exchange, number>();

  constructor(private readonly budget: number) {}

  /** Notes the size that a body has reached. A body that is alone may pass the budget. */
  admit(response: Exchange, size: number): void {
    if (size <= SMALL) return;
    this.sizes.delete(response);
    const others = this.total();
    if (others > 0 && others + size > this.budget) throw new Busy();
    this.sizes.set(response, size);
  }

  /** A body counts until its handler has answered, since the work goes on even if the client has left. */
  forgetAnswered(): void {
    for (const response of this.sizes.keys()) if (response.writableEnded) this.sizes.delete(response);
  }

  /** Whether the heap may have more room once the others are done. */
  hasSeveral(): boolean {
    this.forgetAnswered();
    return this.sizes.size > 1;
  }

  private total(): number {
    this.forgetAnswered();
    return [...this.sizes.values()].reduce((sum, size) => sum + size, 0);
  }
}

/** One for the process, as the heap is. */
export const uploads = new Uploads(Math.min(256 * MEBIBYTE, HEAP_SIZE / 16));
