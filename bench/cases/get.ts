import autocannon from "autocannon";
import { basic, CONFIG, PASSWORD } from "../../test/support/api.js";
import { launch } from "../../test/support/processes.js";
import { freePort } from "../../test/support/resources.js";
import { serveTrunk } from "../../test/support/serve.js";
import { median, number, send } from "../measure.js";

export default async function () {
  const [gateway, port, path] = [await serveTrunk(), await freePort(), `${CONFIG}/routes/out`];
  const bare = `import { createServer } from "node:http";
    const route = ${await send("GET", gateway.url + path)};
    createServer((_, reply) => reply.setHeader("Content-Type", "application/json").end(JSON.stringify(route)))
      .listen(${port}, "127.0.0.1", () => console.log("up"));`;
  await launch(process.execPath, ["--input-type=module", "-e", bare]).waitFor(/up/);
  const rates = [[], []];
  for (let round = 0; round < 5; round++) {
    for (const [index, base] of [gateway.url, `http://127.0.0.1:${port}`].entries()) {
      const result = await autocannon({
        url: base + path,
        headers: basic("root", PASSWORD),
        connections: 10,
        duration: 2,
      });
      rates[index].push(result["2xx"] / result.duration);
    }
  }
  const [ours, theirs] = rates.map(median);
  return [
    {
      what: "Authenticated element GET",
      value: `${number(ours)} a second, ${number(ours / theirs)} times`,
      beside: `bare node:http: ${number(theirs)}`,
      target: "0.5 times or more",
      isMet: ours >= 0.5 * theirs,
    },
  ];
}
