/** A request can be slow to arrive, or wait for its turn, so what let it in is checked again. */
import { checkStanding } from "../access/standing.js";
import type { Element } from "../tree/element.js";
import { demandAllowed } from "./allow-list.js";
import type { ApiRequest, Services } from "./request.js";

/** The request, checked now, when its body has arrived, and whenever its actor is about to commit a change. */
export function withRechecks(request: ApiRequest, { store, clock, system }: Services): ApiRequest {
  const { actor, credential, login, method, path, query, headers, hops } = request;
  const changedSystem = method !== "GET" && path[0] === "systems" ? path[1] : undefined;
  const checkAddress = (root: Element) => {
    demandAllowed(root, system, actor.address);
    if (changedSystem !== undefined) demandAllowed(root, changedSystem, actor.address);
  };
  const recheck = (root: Element) => {
    if (credential) checkStanding(root, actor, credential, clock.now());
    checkAddress(root);
  };
  const bytes = async () => {
    const body = await request.bytes();
    recheck(store.state.root);
    return body;
  };
  checkAddress(store.state.root);
  // Every request passes here, and to spread an object and add to it costs microseconds.
  const checked = { name: actor.name, address: actor.address, levelOf: actor.levelOf, recheck };
  return { method, path, query, headers, hops, login, credential, actor: checked, bytes };
}
