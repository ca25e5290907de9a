import { once } from "node:events";
import { createServer } from "node:http";
import { CONFIG } from "./api.js";
import { defer } from "./resources.js";

export const UPDATE = "/automatic_updates/barred";
export const LIST = `${CONFIG}/file_dbs/File_DB/custom_files/barred.csv`;

/** A list that bars this many prefixes, from 1900 on. */
export const listOf = (rows) =>
  `called,action\n${Array.from({ length: rows }, (_, row) => `${1900 + row},blacklist\n`).join("")}`;

export const WITH_LIST = {
  file_dbs: { File_DB: { custom_files: { "barred.csv": { content: listOf(10) } } } },
  gateways: { gateway: { filters: ["black_white_listing"], black_white_list: "barred.csv" } },
};

export const updateFrom = (url, more = {}) => ({
  name: "barred",
  url,
  configuration: "config_1",
  file: "barred.csv",
  user_group: "Admin",
  timeout: "10 minutes",
  ...more,
});

/** An HTTP server on loopback. `answer` is a body, or a function that is given the response and the request. */
export async function webServer(answer) {
  const web = { answer, requests: [], url: "" };
  const server = createServer((request, response) => {
    web.requests.push(request.headers);
    if (typeof web.answer === "function") web.answer(response, request);
    else response.end(web.answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  defer(() => server.close().closeAllConnections());
  web.url = `http://127.0.0.1:${Object(server.address()).port}/file`;
  return web;
}
