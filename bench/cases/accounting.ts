/** How long 1,000 spooled records take to reach a RADIUS server, with and without lost packets. */
import { radiusClientSchema, radiusServerSchema } from "../../schemas/radius.js";
import { Spool } from "../../src/cdr/spool.js";
import { Accounting } from "../../src/gateway/records/accounting.js";
import { RadiusClient, STANDARD_DICTIONARY } from "../../src/radius/client.js";
import { complete } from "../../src/tree/values.js";
import { systemClock as clock } from "../../src/util/clock.js";
import { silent } from "../../src/util/log.js";
import { fakeRadius, radiusAt } from "../../test/support/records.js";
import { temporaryDirectory } from "../../test/support/resources.js";

const RECORDS = 1000;

function filledSpool() {
  const spool = new Spool(temporaryDirectory(), clock);
  spool.resume([]);
  for (let count = 0; count < RECORDS; count++) {
    const leg = Math.floor(count / 2);
    const attributes = STANDARD_DICTIONARY.encode({
      "Acct-Status-Type": count % 2 === 0 ? "Start" : "Stop",
      "Acct-Session-Id": leg,
      Class: Array(3).fill("x".repeat(200)),
    });
    spool.add(JSON.stringify([clock.now(), leg, attributes.toString("base64"), ""]), Infinity);
  }
  return spool;
}

async function secondsToSend(losesOneIn) {
  const server = await fakeRadius();
  server.answer = (request) => server.requests.length % losesOneIn !== 0 && server.usual(request);
  const radius = new RadiusClient(clock, silent, "system_1");
  radius.configure({
    client: complete(radiusClientSchema, {}),
    servers: [complete(radiusServerSchema, radiusAt(server, { name: "billing", server_type: "Accounting" }))],
    definitions: [],
  });
  const spool = filledSpool();
  const start = performance.now();
  await new Promise((resolve) => {
    let turn;
    const end = () => {
      turn = undefined;
      spool.ledger.take();
      spool.write();
      accounting.proceed();
      if (spool.count === 0) resolve(undefined);
    };
    const groupCommit = { schedule: () => (turn ??= setImmediate(end)) };
    const accounting = new Accounting({ clock, groupCommit }, spool, radius, silent);
    groupCommit.schedule();
  });
  radius.close();
  return (performance.now() - start) / 1000;
}

export default async function () {
  const whole = await secondsToSend(Infinity);
  const lossy = await secondsToSend(100);
  return [
    {
      what: "1,000 records at 1% loss",
      value: `${lossy.toFixed(2)} s`,
      beside: `${whole.toFixed(2)} s without loss`,
    },
  ];
}
