/**
 * A file layer that forgets whatever was not synced. The files are real, and each sync notes what a disk would now
 * hold: a file's bytes, or a directory's names. Import the code under test after this module, with `await import`.
 */
import fs from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { jest } from "@jest/globals";
import { defer, temporaryDirectory } from "../support/resources.js";

let onSync = fs.fsyncSync;
const syncs = { fsyncSync: (fd) => onSync(fd), fdatasyncSync: (fd) => onSync(fd) };
jest.unstable_mockModule("node:fs", () => ({ ...fs, ...syncs, default: fs }));

export async function volatileDisk() {
  const root = temporaryDirectory();
  /** By inode. Each is held open, so that its number is not given out again. */
  const nodes = new Map();
  const nodeAt = (path) => {
    const stats = fs.statSync(path);
    if (!nodes.has(stats.ino)) {
      const fd = fs.openSync(path, "r");
      defer(() => fs.closeSync(fd));
      nodes.set(stats.ino, { path: `/proc/self/fd/${fd}`, synced: stats.isDirectory() ? [] : Buffer.alloc(0) });
    }
    return nodes.get(stats.ino);
  };
  const current = ({ path, synced }) =>
    Array.isArray(synced)
      ? fs.readdirSync(path).map((name) => [name, nodeAt(join(path, name))])
      : fs.readFileSync(path);

  const copy = (node, path, target, isFlushed) => {
    const isDirectory = Array.isArray(node.synced);
    const held = isFlushed(path, isDirectory) ? current(node) : node.synced;
    if (!isDirectory) return fs.writeFileSync(join(target, path), held);
    fs.mkdirSync(join(target, path), { recursive: true });
    for (const [name, child] of held) copy(child, join(path, name), target, isFlushed);
  };

  const disk = {
    root,
    /** Called just before each sync takes effect. */
    beforeSync: () => undefined,
    /** A new directory with what a power failure would leave now. `isFlushed` picks what the system wrote unasked. */
    afterPowerFailure(isFlushed = () => false) {
      const target = temporaryDirectory();
      copy(nodeAt(root), "", target, isFlushed);
      return target;
    },
  };

  onSync = (fd) => {
    const path = `/proc/self/fd/${fd}`;
    if (!fs.readlinkSync(path).startsWith(fs.realpathSync(root))) return;
    disk.beforeSync();
    const node = nodeAt(path);
    node.synced = current(node);
  };
  defer(() => (onSync = fs.fsyncSync));

  const handle = await open(root, "r");
  await handle.close();
  for (const method of ["sync", "datasync"]) {
    const spy = jest.spyOn(Object.getPrototypeOf(handle), method).mockImplementation(async function () {
      onSync(this.fd);
    });
    defer(() => spy.mockRestore());
  }
  return disk;
}
