import { once } from "node:events";
import { connect } from "node:net";
import { expect, it } from "@jest/globals";
import { newMessageClasses } from "../../src/api/messages.js";
import { connectionLimits } from "../../src/server/connections.js";
import { close, listen } from "../../src/server/listen.js";
import { defer } from "../support/resources.js";

const GET = "GET / HTTP/1.1\r\nHost: h\r\n\r\n";

async function start(limits, listener = (_request, response) => void response.end("hello")) {
  const options = { host: "127.0.0.1", port: 0, classes: newMessageClasses(), limits };
  const { server, url } = await listen(options, listener);
  defer(() => close(server));
  /** A client that never closes its half. `dropped` resolves once the server has given the descriptor back. */
  const open = async (text = "", localAddress = "127.0.0.1") => {
    const client = connect({ port: Number(new URL(url).port), host: "127.0.0.1", localAddress, allowHalfOpen: true });
    defer(() => client.on("error", () => undefined).destroy());
    client.on("error", () => undefined).write(text);
    const [accepted] = await once(server, "connection");
    return { client, accepted, dropped: new Promise((resolve) => accepted.on("close", () => resolve(true))) };
  };
  return { server, open };
}

it("takes a quarter of the descriptors at most", () => {
  expect(connectionLimits("Max processes  9  9\nMax open files            256     256   files\n").most).toBe(64);
  expect(connectionLimits("Max open files            524288     524288   files\n").most).toBe(1024);
  expect(connectionLimits("").most).toBe(1024);
});

it("destroys a connection that is silent, stalls, reads nothing or is not HTTP", async () => {
  const { open } = await start({ most: 10, timeout: 100 }, (request, response) => {
    if (request.method === "GET") response.end(Buffer.alloc(2 ** 25));
  });
  const dropped = [];
  for (const text of ["", "GET / HT", "PUT / HTTP/1.1\r\nHost: h\r\nContent-Length: 9\r\n\r\n{", GET])
    dropped.push((await open(text)).dropped);
  const patient = await start({ most: 10, timeout: 60_000 }, () => undefined);
  for (const text of ["nonsense\r\n\r\n", GET.repeat(200)]) dropped.push((await patient.open(text)).dropped);
  expect(await Promise.all(dropped)).toEqual(Array(6).fill(true));
});

it("keeps a connection whose reply is still being worked out", async () => {
  const { server, open } = await start({ most: 10, timeout: 60_000 }, (request, response) => {
    request.socket.setTimeout(5, () => response.end("late"));
  });
  const { client } = await open(GET);
  await once(server, "timeout");
  expect(String((await once(client, "data"))[0])).toMatch(/late$/);
});

it("makes room at the expense of the address with most waiting connections", async () => {
  const { open } = await start({ most: 3, timeout: 60_000 });
  const operator = await open();
  const flood = [];
  for (let count = 0; count < 5; count++) flood.push(await open("", "127.0.0.2"));
  expect(flood.map(({ accepted }) => accepted.destroyed)).toEqual([true, true, true, false, false]);
  operator.client.write(GET);
  expect(String((await once(operator.client, "data"))[0])).toMatch(/hello$/);
});
