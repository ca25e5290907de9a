/** The gate that every request passes: address, origin, credentials. */
import express, { type Express, type Request, type Response } from "express";
import type { FromSchema } from "json-schema-to-ts";
import { element, text } from "../../schemas/kit.js";
import { endsSoon } from "../store/store.js";
import { elementAt, pathText } from "../tree/element.js";
import { Failure, refusalBody } from "../util/failure.js";
import { demandAllowed } from "./allow-list.js";
import { Authenticator, WRONG } from "./authenticate.js";
import { inputOf, readBody, readBytes } from "./body.js";
import { dispatch } from "./dispatch.js";
import { answerNode } from "./forward.js";
import { adopt, type MessageClasses } from "./messages.js";
import { isBrowser, servePortal, TO_PORTAL } from "./portal.js";
import { clientAddress, hopsOf } from "./proxies.js";
import { failureReply, send } from "./replies.js";
import { done, parsePath, Query, type ApiRequest, type Reply, type Services } from "./request.js";

export const loginSchema = element({
  user: text("Name of the user."),
  password: text("Its password.", { "x-secret": "kept" }),
});
const readLogin = inputOf<FromSchema<typeof loginSchema>>(loginSchema);
const LONGEST_LOGIN = 4096;

/** A browser adds the cookie or Basic credentials by itself, so a write that another site caused must not count. */
function checkOrigin({ headers }: Request): void {
  const { origin, host } = headers;
  const site = headers["sec-fetch-site"];
  const isOwn =
    site === undefined
      ? origin === undefined || (URL.canParse(origin) && new URL(origin).host === host)
      : site === "same-origin" || site === "none";
  if (!isOwn) throw new Failure(403, "A write from another origin is refused");
}

function health({ host, deployer }: Services, wantsReadiness: boolean): Reply {
  const problem =
    (host.isStopping && "The server is stopping") ||
    (host.problem !== undefined && "The runtime is not running") ||
    (deployer.deployment.locked && "The system is locked");
  const body = { message: problem || "Ready", live: true, ready: !problem };
  return wantsReadiness && problem ? { status: 503, body: { ...body, ...refusalBody(problem) } } : { body };
}

export function createApp(services: Services, classes: MessageClasses): Express {
  const authenticator = new Authenticator(services);
  if (services.cluster) services.cluster.handler = (message) => answerNode(message, services, dispatch);

  async function logIn(
    request: Request,
    response: Response,
    parts: Omit<ApiRequest, "actor">,
    address: string,
  ): Promise<Reply> {
    const { user, password } = readLogin(
      await readBody({ ...parts, bytes: () => readBytes(request, response, LONGEST_LOGIN) }),
    );
    const login = await authenticator.withPassword(user, password, address);
    if (!login) throw new Failure(401, WRONG);
    authenticator.setCookie(request, response, login);
    return done("Logged in");
  }

  async function answer(request: Request, response: Response): Promise<Reply | undefined> {
    const own = elementAt(services.store.state.root, ["systems", services.system]);
    const hops = hopsOf(request);
    const address = clientAddress(own, hops);
    const method = request.method === "HEAD" ? "GET" : request.method;
    const mark = request.url.indexOf("?");
    const path = parsePath(mark < 0 ? request.url : request.url.slice(0, mark));
    const query = new Query(mark < 0 ? "" : request.url.slice(mark + 1));
    let body: Promise<Buffer> | undefined;
    const bytes = () => (body ??= readBytes(request, response));
    const { headers } = request;
    const parts = { method, path, query, hops, headers, bytes };
    let who = { name: "", address };
    try {
      // As while this node was cut off. Its allowed_addresses went too, so it cannot tell whom to serve.
      if (!own)
        throw new Failure(503, "This node's system has been deleted. Stop the node, or restart it to join anew");
      demandAllowed(services.store.state.root, services.system, address);
      if (
        method === "GET" &&
        path[0] === "health" &&
        (path.length === 1 || /^\/health\/(live|ready)$/.test(pathText(path)))
      ) {
        return health(services, path[1] === "ready");
      }
      if (method === "GET" && path.length === 0 && isBrowser(request)) return TO_PORTAL;
      if (path[0] === "portal")
        return await servePortal(request, response, parts, () => authenticator.identify(request, response, address));
      if (method !== "GET") checkOrigin(request);
      // What another node has acknowledged, such as a deleted user, must hold here too.
      const { sharing } = services.store;
      if (sharing) await endsSoon(services.store, sharing.refresh());
      if (method === "POST" && pathText(path) === "/session") return await logIn(request, response, parts, address);
      const identity = await authenticator.identify(request, response, address);
      if (!identity) return undefined;
      const { actor, credential, login } = identity;
      who = actor;
      return await dispatch({ method, path, query, hops, headers, bytes, actor, credential, login }, services);
    } catch (error) {
      if (error instanceof Failure && error.status === 403)
        await authenticator.refused(who, pathText(path), error.message);
      throw error;
    }
  }

  const app = adopt(express(), classes).disable("x-powered-by").disable("etag");
  return app.use(async (request, response) => {
    const start = performance.now();
    const reply = await answer(request, response).catch((error: unknown) => failureReply(error, services.log));
    if (reply) await send(request, response, reply, services.log);
    services.monitor.requests.add(request.method, response.statusCode, (performance.now() - start) / 1000);
  });
}
