import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "@jest/globals";
import { CONFIG } from "../support/api.js";
import { launchBrowser, openPortal } from "../support/browser.js";
import { ANSWER } from "../support/peer.js";
import { eventually, freePort } from "../support/resources.js";
import { serveTrunk } from "../support/serve.js";
import { udpPeer } from "../support/sockets.js";

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

it("finds a failed call from before a restart, opens its ladder, and reports on it", async () => {
  const before = await serveTrunk(() => ({ gateways: { gateway: { overload_delay: "1 minute" } } }));
  const { ports, sipPort } = before;
  const pbx = await udpPeer(ports.pbx, sipPort);
  const carrier = await udpPeer(ports.carrier, sipPort);
  const busy = pbx.dial("5550486");
  const refusing = await carrier.nextCall();
  refusing.respond(486, { headers: { Warning: '399 carrier "on another line"' } });
  await refusing.next("ACK");
  await busy.next(486);
  busy.ack();
  const caller = pbx.dial("5550200");
  const callee = await carrier.nextCall();
  callee.respond(200, { body: ANSWER });
  await callee.next("ACK");
  await caller.next(200);
  caller.ack();
  caller.request("BYE");
  callee.respond(200, { to: await callee.next("BYE") });
  await before.process.stop();

  const gateway = await before.restart();
  await eventually(async () => expect((await gateway.read("/call_records")).records).toHaveLength(2));
  const { page, complaints, field, follow, see, row, visit, press, agree } = await openPortal(browser, gateway.url);
  const region = (name) => page.getByRole("region", { name, exact: true });

  await follow("History");
  await row(/answered 5550199 5550200/);
  await field("Called").fill("0486");
  await page.getByRole("row", { name: "5550200" }).waitFor({ state: "detached" });
  const [download] = await Promise.all([page.waitForEvent("download"), follow("Export CSV")]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n")
      .slice(1),
  ).toEqual([expect.stringContaining("5550486")]);
  await page.getByRole("row", { name: "failed 5550199 5550486 pbx → carrier" }).getByRole("link").click();
  await see('1. Route "out" to "carrier"');
  await region("Ladder").getByRole("button", { name: "486 Reason" }).first().click();
  await see("on another line");
  expect(await region("Ladder").locator(".lanes strong").allTextContents()).toEqual(["pbx", "Trunkline", "carrier"]);

  await follow("Reports");
  await row(/^pbx 2 \S+ 50%/);
  await region("Calls").locator(".mark").first().waitFor({ state: "attached" });
  await field("Group").selectOption("outgoing_nap");
  await field("Period").selectOption("30 days");
  await row(/^carrier 2 \S+ 50%/);
  await region("Causes").getByRole("link", { name: "busy" }).click();
  await row(/failed 5550199 5550486/);

  const port = await freePort();
  await (await udpPeer(port, sipPort)).dial("%3Cb%3E").next(403);
  await follow("Refusals");
  await row(new RegExp(`127.0.0.1:${port} was refused; NAP \\w+ has this address but expects port .* <b> 1`));
  await visit(`${CONFIG}/naps/carrier`);
  await see("not polled");
  await region("Calls to it").getByRole("img", { name: "ASR: 50%" }).waitFor();

  await field("Theme").selectOption("dark");
  await page.setViewportSize({ width: 390, height: 800 });
  await page.reload();
  await follow("Calls");
  const cause = await page.getByRole("cell", { name: "busy" }).boundingBox();
  expect(cause.x + cause.width).toBeLessThanOrEqual(390);
  expect(await page.evaluate("getComputedStyle(document.body).backgroundColor")).toBe("rgb(16, 21, 27)");
  expect(complaints).toEqual([]);

  await follow("History");
  await page.getByRole("row", { name: "5550200" }).getByRole("link").click();
  await see("Its messages are no longer kept");
  await gateway.ok("put", `${CONFIG}/routes/out`, { called: "911" });
  await gateway.activate("config_1", { confirm_within: "1 second" });
  await see(/Revision 3 of config_1 was reverted at .*, since it was not confirmed in time/);

  const deck = (content) => ({ file_dbs: { File_DB: { rate_decks: { cost: { content } } } } });
  await gateway.ok("put", CONFIG, { ...deck("prefix,rate\n9,0.1"), naps: { carrier: { rates: { cost: "cost" } } } });
  await gateway.activate();
  await visit(`${CONFIG}/file_dbs/File_DB/rate_decks/cost`);
  await field("Content").fill("prefix,rate\n9,0.2\n8,0.1");
  await see("Prefixes: 1 new, 0 removed, 1 dearer, 0 cheaper");
  await press("Save");
  await see("was updated");
  await page.getByText("Prefixes in this file").waitFor({ state: "detached" });
  await gateway.ok("put", `${CONFIG}/routes/out`, { called: "912" });
  await follow("Review and activate");
  await region("Changes").getByText("1 dearer").waitFor();
  await region("All possible calls")
    .getByRole("row", { name: /lost.*911/ })
    .waitFor();
  await press("Activate");
  await page.getByRole("dialog").getByRole("combobox").selectOption("canary");
  const overflowOf = (locator) => locator.evaluate((element) => element.scrollWidth - element.clientWidth);
  expect(await overflowOf(page.getByRole("dialog"))).toBe(0);
  await agree("Activate");
  await see(/has 10% of new calls until/);
  await press("Promote");
  await page.getByText(/has 10% of new calls until/).waitFor({ state: "detached" });
  expect((await gateway.read("/status")).canary.state).toBe("promoted");

  await page.setViewportSize({ width: 1440, height: 900 });
  await follow("Audit log");
  await page.locator("summary", { hasText: "was updated" }).first().click();
  expect(await overflowOf(page.locator(".scroll").first())).toBe(0);
});
