/**
 * Express gives each request and response a prototype of its own, which slows every later use of them. A server that
 * makes its messages of these classes has them born with that prototype.
 */
import { IncomingMessage, ServerResponse } from "node:http";
import type { Express } from "express";

export interface MessageClasses {
  readonly IncomingMessage: typeof IncomingMessage;
  readonly ServerResponse: typeof ServerResponse<IncomingMessage>;
}

export const newMessageClasses = (): MessageClasses => ({
  IncomingMessage: class extends IncomingMessage {},
  ServerResponse: class extends ServerResponse {},
});

export function adopt(app: Express, classes: MessageClasses): Express {
  const request = classes.IncomingMessage.prototype;
  const response = classes.ServerResponse.prototype;
  Object.setPrototypeOf(request, app.request);
  Object.setPrototypeOf(response, app.response);
  return Object.assign(app, { request, response });
}
