/** Which addresses may use a system's API. */
import { elementAt, type Element } from "../tree/element.js";
import { Range } from "../util/addresses.js";
import { Failure } from "../util/failure.js";
import { listOf, textOf } from "../util/json.js";
import { memoize } from "../util/maps.js";
import { quote } from "../util/words.js";
import { clientAddress } from "./proxies.js";
import type { ApiRequest } from "./request.js";

const rangesOf = memoize((system: Element) =>
  listOf(system.values.allowed_addresses).map((range) => new Range(textOf(range))),
);

/** Whether a system's allowed_addresses let `address` use its API. */
export function allows(system: Element | undefined, address: string): boolean {
  const ranges = system ? rangesOf(system) : [];
  return ranges.length === 0 || ranges.some((range) => range.has(address));
}

export function demandAllowed(root: Element, system: string, address: string): void {
  if (!allows(elementAt(root, ["systems", system]), address))
    throw new Failure(403, `${address} is not among the allowed_addresses of ${quote(system)}`);
}

/** The address that the sender's next request would have, were `system` what it is in `root`. */
export function addressUnder(root: Element, system: string, { actor, hops }: ApiRequest): string {
  return hops ? clientAddress(elementAt(root, ["systems", system]), hops) : actor.address;
}
