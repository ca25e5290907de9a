/** A request about another system is put to that node, with the rights of whoever made it. */
import { SECTIONS, type Level } from "../../schemas/user-group.js";
import type { Credential } from "../access/standing.js";
import type { NodeMessage } from "../cluster/cluster.js";
import { ROLLOUT_HEADER } from "../deploy/rollouts.js";
import type { Path } from "../tree/element.js";
import { existing } from "../tree/resolve.js";
import type { Eventually } from "../util/async.js";
import { Failure } from "../util/failure.js";
import { objectOf, parseOwn, textOf, type Json } from "../util/json.js";
import { quote } from "../util/words.js";
import { demandAllowed } from "./allow-list.js";
import { failureReply } from "./replies.js";
import { replyText } from "./reply-text.js";
import { done, headerOf, Query, type ApiRequest, type Reply, type Services } from "./request.js";

const HEADERS = ["content-type", "if-match", "if-none-match", ROLLOUT_HEADER];

interface ForwardedRequest {
  readonly method: string;
  readonly path: Path;
  readonly search: string;
  readonly headers: Record<string, string>;
  readonly credential?: Credential;
  readonly actor: { readonly name: string; readonly address: string; readonly levels: Record<string, Level> };
}

/** Without `json`, the reply's body is the message's. */
type Answer = Omit<Reply, "body" | "stream"> & { readonly json?: Json };

export async function forward(
  request: ApiRequest,
  { store, cluster, system: own }: Services,
  system: string,
): Promise<Reply> {
  existing(store.state.root, ["systems", system]);
  if (!cluster) throw new Failure(409, `This server is ${quote(own)}, and shares no --store with other systems`);
  const { method, path, query, actor, credential } = request;
  // That node checks too, unless it runs an earlier release.
  demandAllowed(store.state.root, system, actor.address);
  const forwarded: ForwardedRequest = {
    method,
    path,
    credential,
    search: query.search,
    headers: Object.fromEntries(HEADERS.map((name) => [name, headerOf(request, name)])),
    actor: {
      name: actor.name,
      address: actor.address,
      levels: Object.fromEntries(SECTIONS.map((section) => [section, actor.levelOf(section)])),
    },
  };
  const { head, body } = await cluster.ask(system, { head: JSON.stringify(forwarded), body: await request.bytes() });
  const { status, headers, json } = parseOwn<Answer>(head);
  await store.sharing?.refresh();
  return { status, headers, body: json ?? body };
}

const FOLLOW: NodeMessage = { head: '"follow"', body: Buffer.alloc(0) };

async function follow({ deployer, host }: Services): Promise<Reply> {
  await deployer.catchUp();
  if (host.problem !== undefined) throw new Failure(503, `The runtime is not running: ${host.problem}`);
  return done("The recorded revision is active");
}

/** Resolves once `system` runs the revision that is on record for it. */
export async function askToFollow(services: Services, system: string): Promise<void> {
  const { cluster } = services;
  if (!cluster || system === services.system) {
    await follow(services);
    return;
  }
  const { status = 200, json } = parseOwn<Answer>((await cluster.ask(system, FOLLOW)).head);
  if (status !== 200) throw new Failure(status, textOf(objectOf(json).message));
}

export async function answerNode(
  message: NodeMessage,
  services: Services,
  dispatch: (request: ApiRequest, services: Services) => Eventually<Reply>,
): Promise<NodeMessage> {
  const handle = async () => {
    await services.store.sharing?.refresh();
    if (message.head === FOLLOW.head) return follow(services);
    const { actor, search, ...forwarded } = parseOwn<ForwardedRequest>(message.head);
    const levelOf = (section: string) => actor.levels[section] ?? "None";
    return dispatch(
      {
        ...forwarded,
        query: new Query(search),
        actor: { ...actor, levelOf },
        bytes: () => Promise.resolve(message.body),
      },
      services,
    );
  };
  return handle()
    .then(nodeMessageOf)
    .catch((error: unknown) => nodeMessageOf(failureReply(error, services.log)));
}

function nodeMessageOf({ body, ...reply }: Omit<Reply, "stream">): NodeMessage {
  if (Buffer.isBuffer(body)) return { head: JSON.stringify(reply satisfies Answer), body };
  return { head: replyText({ ...reply, json: body } satisfies Answer), body: Buffer.alloc(0) };
}
