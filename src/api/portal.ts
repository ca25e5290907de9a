/** Serves the built portal. It gets nothing else from the server that any client of the API could not. */
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pathText, type Path } from "../tree/element.js";
import { codeOf, Failure } from "../util/failure.js";
import { packageFile } from "../util/package.js";
import { MethodNotAllowed, type Reply } from "./request.js";

const HTML = "text/html; charset=utf-8";
const SCRIPT = "text/javascript; charset=utf-8";
/** All that can be fetched, so no path reaches the file system. The open ones are what the login page needs. */
const FILES = new Map([
  ["login.js", { type: SCRIPT, isOpen: true }],
  ["style.css", { type: "text/css; charset=utf-8", isOpen: true }],
  ["icon.svg", { type: "image/svg+xml", isOpen: true }],
  ["app.js", { type: SCRIPT, isOpen: false }],
]);

const SELF = ["'self'"];
const NONE = ["'none'"];
const POLICY = {
  "default-src": NONE,
  "script-src": SELF,
  "style-src": SELF,
  "img-src": SELF,
  "connect-src": SELF,
  "base-uri": NONE,
  "form-action": NONE,
  "frame-ancestors": NONE,
  "require-trusted-types-for": ["'script'"],
};

async function protect(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { default: helmet } = await import("helmet");
  const middleware = helmet({
    contentSecurityPolicy: { useDefaults: false, directives: POLICY },
    xFrameOptions: { action: "deny" },
    // Whether a host is only ever reached over TLS is for its operator to say, and browsers refuse the others without.
    strictTransportSecurity: false,
    crossOriginOpenerPolicy: false,
    originAgentCluster: false,
  });
  await new Promise((resolve) => middleware(request, response, resolve));
}

async function file(name: string, type: string): Promise<Reply> {
  const body = await readFile(packageFile("dist/portal", name)).catch((error: unknown) => {
    throw codeOf(error) === "ENOENT" ? new Failure(404, "The portal has not been built: run npm run build") : error;
  });
  return { body, headers: { "Content-Type": type } };
}

/** Some HTTP libraries ask for HTML too, but they send credentials. */
export const isBrowser = ({ headers }: IncomingMessage): boolean =>
  headers.authorization === undefined && (headers.accept ?? "").startsWith("text/html");

export const TO_PORTAL: Reply = { status: 302, headers: { Location: "/portal" }, body: { message: "See /portal" } };

/** `identify` throws a 401 for a stranger, and gives undefined if it has answered the request itself, as this then does. */
export async function servePortal(
  request: IncomingMessage,
  response: ServerResponse,
  { method, path }: { method: string; path: Path },
  identify: () => unknown,
): Promise<Reply | undefined> {
  if (method !== "GET") throw new MethodNotAllowed(["GET"], `${method} is not possible here`);
  await protect(request, response);
  const name = path.slice(1).join("/");
  const known = FILES.get(name);
  try {
    if (!known?.isOpen && !(await identify())) return undefined;
  } catch (error) {
    if (name === "" && error instanceof Failure && error.status === 401) return file("login.html", HTML);
    throw error;
  }
  if (name === "") return file("app.html", HTML);
  if (!known) throw new Failure(404, `There is no ${pathText(path)}`);
  return file(name, known.type);
}
