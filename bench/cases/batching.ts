import { CONFIG } from "../../test/support/api.js";
import { ms, number } from "../measure.js";
import { costAt, trunkline, warmed } from "../traffic.js";

const DELAYS = [8, 4, 2, 1, 0];

/** What each `batch_delay` costs and saves. Ten seconds hold one load of the history. */
export default async function () {
  const gateway = await warmed(await trunkline());
  await costAt(gateway, 1000, 10);
  const rows = [];
  for (const milliseconds of DELAYS) {
    await gateway.ok("put", `${CONFIG}/gateways/gateway`, { batch_delay: `${milliseconds} ms` });
    await gateway.activate();
    const { cpu, delay, failed } = await costAt(gateway, 1000, 10);
    rows.push({
      what: `CPU per call and mean set-up delay at 1,000 a second, with a batch_delay of ${milliseconds} ms`,
      value: `${number(cpu)} µs; ${ms(delay)}; ${failed} failed`,
    });
  }
  return rows;
}
