import { createHash, type Hash } from "node:crypto";
import { childOf, elementAt, lastOf, type Element, type Path } from "../tree/element.js";
import { Failure } from "../util/failure.js";
import { textOf } from "../util/json.js";
import { slicesOf } from "../util/long-text.js";
import type { Steps } from "../util/steps.js";
import { headerOf, type ApiRequest } from "./request.js";

const finish = (hash: Hash) => hash.digest("base64url").slice(0, 16);

export const digestOf = (content: string | Buffer): string => finish(createHash("sha1").update(content));

export function* digestInSteps(content: Buffer): Steps<string> {
  const hash = createHash("sha1");
  for (const slice of slicesOf(content)) {
    hash.update(slice);
    yield;
  }
  return finish(hash);
}

/** Stands for the stored content of an element or collection. Undefined if there is none. */
export function versionOf(root: Element, path: Path): string | undefined {
  const isElement = path.length % 2 === 0;
  const parent = isElement ? undefined : elementAt(root, path.slice(0, -1));
  const node = isElement ? elementAt(root, path) : parent && childOf(parent, lastOf(path));
  return node && `${textOf(root.values.epoch)}-${node.stamp}`;
}

/** `variant` is whatever else a reply depends on. It counts for If-None-Match, and not for If-Match. */
export const etagOf = (version: string, variant = ""): string =>
  `"${version}${variant === "" ? "" : `.${digestOf(variant)}`}"`;

const tagsOf = (header: string) => header.split(",").map((tag) => tag.trim().replace(/^W\//, "").replaceAll('"', ""));

export function isFresh(request: Pick<ApiRequest, "headers">, etag: string): boolean {
  const header = headerOf(request, "if-none-match");
  return header !== "" && tagsOf(header).some((tag) => tag === "*" || `"${tag}"` === etag);
}

/** Whether a list of ETags, as in If-Match, has one of this version. */
export const namesVersion = (tags: string, version: string | undefined): boolean =>
  version !== undefined && tagsOf(tags).some((tag) => tag === "*" || tag.split(".")[0] === version);

/** RFC 9110 §13.1.1 and §13.1.2, against the state that the write is about to change. */
export function checkPreconditions(request: ApiRequest, root: Element, path: Path): void {
  const version = versionOf(root, path);
  const match = headerOf(request, "if-match");
  const noneMatch = headerOf(request, "if-none-match");
  if (match !== "" && !namesVersion(match, version))
    throw new Failure(412, "Someone else has changed this since you read it. Nothing was changed");
  if (noneMatch !== "" && namesVersion(noneMatch, version))
    throw new Failure(412, "This exists already. Nothing was changed");
}
