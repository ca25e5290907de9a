/** Where the other nodes listen. It is kept on disk, since calls through them are taken up before the database is asked. */
import { createHash } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { RuntimeContext } from "../../runtime/runtime.js";
import type { Binding } from "../../sip/transport/transport.js";
import { complaintOf } from "../../util/failure.js";
import { PRIVATE, readIfThere } from "../../util/files.js";
import { parseOwn } from "../../util/json.js";
import { BoundedMap } from "../../util/maps.js";

export interface NodeAddresses {
  readonly name: string;
  /** Those of the UDP listener that other nodes send to. */
  readonly address: string;
  readonly port: number;
  readonly listeners: readonly (Binding & { readonly name: string; readonly sentBy: string })[];
}

const NAME = "nodes.v1.json";
const MOST_NODES = 256;

export const CALL_ID_MARK = "@node-";

/** Ends the Call-ID of each dialog that this node has through another, which can then relay it without any state. */
export const callIdSuffixOf = (node: string): string =>
  CALL_ID_MARK + createHash("sha256").update(node).digest("hex").slice(0, 12);

export class NodeDirectory {
  private readonly byName = new BoundedMap<string, NodeAddresses>(MOST_NODES);
  private bySuffix = new Map<string, NodeAddresses>();
  private readonly path: string;

  constructor(private readonly context: Pick<RuntimeContext, "data" | "log">) {
    this.path = join(context.data, NAME);
  }

  get all(): NodeAddresses[] {
    return [...this.byName.values()];
  }

  named(name: string): NodeAddresses | undefined {
    return this.byName.get(name);
  }

  ownerOf(callId: string): NodeAddresses | undefined {
    return this.bySuffix.get(callId.slice(callId.lastIndexOf(CALL_ID_MARK)));
  }

  read(): void {
    const complaint = complaintOf(() => {
      for (const node of parseOwn<NodeAddresses[]>(readIfThere(this.path)?.toString() ?? "[]")) this.add(node);
    });
    if (complaint !== undefined) this.context.log("warn", `${NAME} cannot be read: ${complaint}`);
  }

  /** A node that falls silent stays, since it may only be restarting. */
  update(node: NodeAddresses): void {
    if (JSON.stringify(node) === JSON.stringify(this.byName.get(node.name))) return;
    this.add(node);
    const complaint = complaintOf(() => {
      writeFileSync(`${this.path}.tmp`, JSON.stringify(this.all), { mode: PRIVATE });
      renameSync(`${this.path}.tmp`, this.path);
    });
    if (complaint !== undefined) this.context.log("warn", `${NAME} cannot be saved: ${complaint}`);
  }

  private add({ name, address, port, listeners }: NodeAddresses): void {
    this.byName.set(name, { name, address, port, listeners: [...listeners] });
    this.bySuffix = new Map(this.all.map((node) => [callIdSuffixOf(node.name), node]));
  }
}
