import { QueuedStore } from "../../src/store/queued-store.js";

/** A store without a disk, and without file contents. */
export class MemoryStore extends QueuedStore {
  blobs = () => Buffer.alloc(0);
  isFull = false;

  async commit(build) {
    if (this.isFull) throw new Error("The disk is full");
    this.position = await build();
  }

  async overwrite({ position }) {
    this.position = position;
  }

  async tidy() {}
  async release() {}
}
