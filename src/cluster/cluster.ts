/**
 * This node among the others. Nodes talk only through the database, so they need no route to each other and no
 * credentials for each other.
 */
import { randomUUID } from "node:crypto";
import { inAscii, Session, Unavailable, type Sql } from "../store/postgres/session.js";
import { childOf, type Element } from "../tree/element.js";
import { Failure, messageOf } from "../util/failure.js";
import { parseOwn } from "../util/json.js";
import type { Log } from "../util/log.js";
import { beat, claim, isGone, readNodes, type Node } from "./nodes.js";

/** `head` is JSON text. */
export interface NodeMessage {
  readonly head: string;
  readonly body: Buffer;
}

interface NodeMessageHeader {
  readonly sender: string;
  readonly answers?: string;
  readonly head: string;
}

interface Waiting {
  readonly node: string;
  readonly sentAt: number;
  readonly resolve: (message: NodeMessage) => void;
  readonly reject: (error: Error) => void;
}

const CHANNEL = "trunkline_mail";
const TICK_MILLISECONDS = 1000;
const LONGEST_WAIT = 180_000;
const MOST_WAITING = 256;

export class Cluster {
  /** As of the last heartbeat. */
  private nodes: readonly Node[] = [];
  /** Answers the requests of other nodes. It must not reject. */
  handler: ((message: NodeMessage) => Promise<NodeMessage>) | undefined;
  private readonly session: Session;
  private readonly waiting = new Map<string, Waiting>();
  private timer: NodeJS.Timeout | undefined;
  private isTicking = false;

  private constructor(
    url: string,
    private readonly name: string,
    private readonly log: Log,
  ) {
    this.session = new Session(url, {
      prepare: async (sql) => {
        // Heartbeats and mail need not outlast a failover, so they never wait for a synchronous standby.
        await sql("SET synchronous_commit = local");
        await claim(sql, name);
        await sql(`LISTEN ${CHANNEL}`);
      },
      onNotification: (recipient) => void (recipient === name && this.quietly((sql) => this.collect(sql))),
    });
  }

  /** Rejects if another node has this name. If the database is down, it joins once that is back. */
  static async join(url: string, name: string, log: Log): Promise<Cluster> {
    const cluster = new Cluster(url, name, log);
    await cluster.session.connect().catch((error: unknown) => {
      if (!(error instanceof Unavailable)) throw error;
    });
    await cluster.tick();
    cluster.timer = setInterval(() => void cluster.tick(), TICK_MILLISECONDS).unref();
    return cluster;
  }

  /** Leaves out a node that is no system and does not run, such as one that failed to join. */
  nodesIn(root: Element): Node[] {
    return this.nodes.filter(({ name, state }) => state === "up" || childOf(root, "systems").get(name));
  }

  async stateOf(name: string): Promise<Node | undefined> {
    this.nodes = await this.session.run(readNodes);
    return this.nodes.find((node) => node.name === name);
  }

  /** Whether what it had begun may be ended by another node. */
  isGone(name: string): Promise<boolean> {
    return this.session.run((sql) => isGone(sql, name));
  }

  async forget(name: string): Promise<void> {
    await this.session.run((sql) => sql("DELETE FROM trunkline_nodes WHERE name = $1", name));
  }

  /** 503 means that the node did nothing, and 504 that nobody knows. */
  async ask(node: string, { head, body }: NodeMessage): Promise<NodeMessage> {
    if ((await this.stateOf(node))?.state !== "up")
      throw new Failure(503, `The system "${node}" is not running. Nothing was changed`);
    if (this.waiting.size >= MOST_WAITING) throw new Failure(503, "Too many requests are waiting for other systems");
    const id = randomUUID();
    try {
      return await new Promise<NodeMessage>((resolve, reject) => {
        this.waiting.set(id, { node, sentAt: performance.now(), resolve, reject });
        // The message may have been stored before the connection broke.
        this.post(id, node, { sender: this.name, head }, body).catch((error: unknown) =>
          reject(error instanceof Failure && !(error instanceof Unavailable) ? error : unknownOutcome(node)),
        );
      });
    } finally {
      this.waiting.delete(id);
    }
  }

  async leave(): Promise<void> {
    clearInterval(this.timer);
    this.handler = undefined;
    await this.quietly((sql) => beat(sql, this.name, false));
    await this.session.close();
    for (const { node, reject } of this.waiting.values()) reject(unknownOutcome(node));
  }

  private async post(id: string, recipient: string, envelope: NodeMessageHeader, body: Buffer): Promise<void> {
    const insert = `WITH sent AS (INSERT INTO trunkline_mail (id, recipient, envelope, body) VALUES ($1, $2, $3, $4)) SELECT pg_notify('${CHANNEL}', $2)`;
    await this.session.run((sql) => sql(insert, id, recipient, inAscii(JSON.stringify(envelope)), body));
  }

  /** Deleting a message is what takes it, so it is acted on at most once. One that has lain too long is not acted on. */
  private async collect(sql: Sql): Promise<void> {
    const { handler } = this;
    if (!handler) return;
    const messages = await sql<{ id: string; envelope: string; body: Buffer }>(
      "DELETE FROM trunkline_mail WHERE recipient = $1 AND sent > now() - interval '30 seconds' RETURNING id, envelope, body",
      this.name,
    );
    for (const { id, envelope, body } of messages) {
      const { sender, answers, head } = parseOwn<NodeMessageHeader>(envelope);
      if (answers !== undefined) this.waiting.get(answers)?.resolve({ head, body });
      else {
        handler({ head, body })
          .then((reply) =>
            this.post(randomUUID(), sender, { sender: this.name, answers: id, head: reply.head }, reply.body),
          )
          .catch((error: unknown) => this.log("warn", `The answer to "${sender}" was lost: ${messageOf(error)}`));
      }
    }
  }

  private async tick(): Promise<void> {
    if (this.isTicking) return;
    this.isTicking = true;
    const { problem } = this.session;
    await this.session.connect().catch((error: unknown) => {
      if (!(error instanceof Unavailable) && problem !== this.session.problem) this.log("error", messageOf(error));
    });
    await this.quietly(async (sql) => {
      await beat(sql, this.name, true);
      await this.collect(sql);
      await sql("DELETE FROM trunkline_mail WHERE sent < now() - interval '5 minutes'");
      this.nodes = await readNodes(sql);
    });
    for (const [id, waiting] of this.waiting) await this.checkOn(id, waiting);
    this.isTicking = false;
  }

  private async checkOn(id: string, { node, sentAt, reject }: Waiting): Promise<void> {
    const isUp = this.session.problem === undefined && this.nodes.find(({ name }) => name === node)?.state === "up";
    if (isUp && performance.now() - sentAt < LONGEST_WAIT) return;
    const withdrawn = await this.quietly((sql) => sql("DELETE FROM trunkline_mail WHERE id = $1 RETURNING id", id));
    reject(
      withdrawn?.length
        ? new Failure(503, `The system "${node}" does not answer. Nothing was changed`)
        : unknownOutcome(node),
    );
  }

  /** The store reports an outage, and the next tick tries again. */
  private quietly<T>(task: (sql: Sql) => Promise<T>): Promise<T | undefined> {
    return this.session.run(task).catch(() => undefined);
  }
}

const unknownOutcome = (node: string) =>
  new Failure(504, `The system "${node}" did not answer, so it may or may not have done this`);
