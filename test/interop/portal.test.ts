import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "@jest/globals";
import { configurationType } from "../../schemas/tree.js";
import { CONFIG, PASSWORD, startProvisioned } from "../support/api.js";
import { launchBrowser, openPortal } from "../support/browser.js";
import { startPostgres } from "../support/postgres.js";
import { eventually, freePort } from "../support/resources.js";
import { serve, serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";
import { LIST, listOf, UPDATE, updateFrom, webServer, WITH_LIST } from "../support/updates.js";

const PATIENT = { gateways: { gateway: { overload_delay: "1 minute" } } };

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

it("takes an operator from an empty gateway to a real call's ladder, and back", async () => {
  const gateway = await serve();
  await gateway.ok("put", CONFIG, PATIENT);
  const ports = { pbx: await freePort(), carrier: await freePort() };
  const { page, complaints, field, press, follow, agree, see, row } = await openPortal(browser, gateway.url);

  await follow("NAPs");
  for (const [name, port] of Object.entries(ports)) {
    await follow("New NAP");
    await field("Name").fill(name);
    await field("Proxy address").fill("127.0.0.1");
    await field("Proxy port").fill(String(port));
    await field("Poll remote proxy").uncheck();
    await press("Create");
    await row(`${name} not active yes 127.0.0.1 ${port}`);
  }
  await follow("Routes");
  await follow("New route");
  for (const [name, value] of Object.entries({
    Name: "out",
    NAP: "pbx",
    "Remapped NAP": "carrier",
    "Remapped called": "/^/1/",
  }))
    await field(name).fill(value);
  await page.keyboard.press("Enter");
  await row(/^out pbx carrier/);

  await follow("Simulator");
  await field("NAP").fill("pbx");
  await field("Called").fill("5550100");
  await press("Simulate");
  await row(/^1 out carrier 15550100/);
  await press("Save as a test");
  await field("Name of the test").fill("local");
  await agree("Save as a test");
  await page.getByRole("dialog").waitFor({ state: "detached" });

  await follow("Review and activate");
  await row("add /routes/out");
  await row("passed local");
  await press("Activate");
  await page.getByLabel("Revert unless confirmed").selectOption("10 minutes");
  await agree("Activate");
  await press("Confirm");
  await eventually(async () => expect((await gateway.read("/status")).system).not.toHaveProperty("confirm_by"));

  await sippCallee(ports.carrier);
  expect(await sippCaller(ports.pbx, gateway.sipPort).result()).toEqual({ completed: 1, failed: 0 });
  await follow("Overview");
  await row(/^carrier not polled 0 0 – 100%/);
  await follow("Calls");
  await page.getByRole("row", { name: "completed sipp 5550100 pbx → carrier" }).getByRole("link").click();
  const ladder = page.getByRole("region", { name: "Ladder" });
  await ladder.getByRole("button", { name: "Routing: ok" }).click();
  await page.keyboard.press("ArrowDown");
  await see(`INVITE sip:15550100@127.0.0.1:${ports.carrier} SIP/2.0`);
  expect(await ladder.locator(".lanes strong").allTextContents()).toEqual(["pbx", "Trunkline", "carrier"]);
  expect(await ladder.locator(".right").allTextContents()).toEqual(
    expect.arrayContaining(["INVITE SDP", "ACK", "BYE"]),
  );
  expect(await ladder.locator(".left").allTextContents()).toEqual(
    expect.arrayContaining(["180 Ringing", "200 OK SDP"]),
  );

  await follow("Revisions");
  await press("Roll back");
  await agree("Roll back");
  await row(/^3 active/);
  expect((await gateway.read("/status/naps")).naps).toEqual([]);
  await follow("API reference");
  await page.getByText("/audit_log", { exact: true }).click();
  await row("offset query");
  expect(complaints).toEqual([]);
  await press("Log out");
  await field("Password").waitFor();
});

it("offers a Monitor user no way to change anything, and shows a caller's markup as text", async () => {
  const gateway = await serveTrunk(() => PATIENT);
  await gateway.ok("post", "/users", { name: "watcher", user_group: "Monitor", pass: PASSWORD });
  const [pbx, carrier] = [
    await udpPeer(gateway.ports.pbx, gateway.sipPort),
    await udpPeer(gateway.ports.carrier, gateway.sipPort),
  ];
  pbx.dial("%3Cb%3Ebold%3C%2Fb%3E", { headers: { Subject: "<b>bold</b>" } });
  (await carrier.nextCall()).respond(180);
  const [call] = Object.keys(await gateway.read("/call_trace"));
  const { page, complaints, visit, see, field } = await openPortal(browser, gateway.url, "watcher");
  const landmarks = {
    "/": "NAP health",
    [`/calls/${call}`]: "Subject: <b>bold</b>",
    [`${CONFIG}/routes`]: "1–1 of 1",
    "/review": "Moved calls",
    "/revisions": "Compare",
    "/alarms": "History",
    "/audit": "Logged in",
    [`${CONFIG}/naps/pbx`]: "You may read this, but not change it",
  };
  const changing = /^(New |Save|Create|Delete|Copy|Import|Activate|Roll back|Lock|Hang up|Users)/;
  for (const [path, landmark] of Object.entries(landmarks)) {
    await visit(path);
    await see(landmark);
    const offered = await page.locator("a, button").allTextContents();
    expect([path, offered.filter((text) => changing.test(text)), await page.locator("b").count()]).toEqual([
      path,
      [],
      0,
    ]);
  }
  expect(await field("Proxy port").isDisabled()).toBe(true);
  expect(complaints).toEqual([]);
  expect(
    await page.evaluate(
      (path) => fetch(path, { method: "DELETE" }).then(({ status }) => status),
      `${CONFIG}/routes/out`,
    ),
  ).toBe(403);
});

it("shows a fault at its field, and someone else's edit instead of overwriting it", async () => {
  const api = await startProvisioned({ meta: true });
  const path = `${CONFIG}/routes/out`;
  const { page, visit, field, press, agree, row, see } = await openPortal(browser, api.url);
  await visit(path);
  await field("Called").fill("/(/");
  await press("Save");
  await page.locator("[aria-invalid=true]").fill("911");
  await api.ok("put", path, { called: "112", calling: "100" });
  await press("Save");
  await row("called 112 911");
  expect((await api.read(path)).called).toBe("112");
  await press("Put my changes on top");
  await press("Save");
  await page.getByRole("button", { name: "Revert", disabled: true }).waitFor();
  expect(await api.read(path)).toMatchObject({ called: "911", calling: "100" });

  await visit("/review");
  await row("add /routes/out");
  await api.ok("put", path, { called: "999" });
  await press("Activate");
  await agree("Activate");
  await see("after this review was made");
  expect((await api.read("/status")).system.revision).toBe(1);
});

it("shows the lines of a script in a conflict and in the review, and the numbers of a redialled call", async () => {
  const gateway = await serveTrunk(() => PATIENT);
  const [path, filler] = [`${CONFIG}/routing_scripts/a.rb`, "# filler\n".repeat(50)];
  await gateway.ok("post", path, { content: filler });
  await gateway.activate();
  await (await udpPeer(gateway.ports.pbx, gateway.sipPort)).dial("5550100").next(100);
  const { page, visit, field, press, row, see } = await openPortal(browser, gateway.url);
  await visit(path);
  await field("Content").fill(`${filler}# mine`);
  await gateway.ok("put", path, { content: `${filler}# theirs` });
  await press("Save");
  await row("content 51 + # theirs 51 + # mine");
  await press("Take theirs");
  expect(await field("Content").inputValue()).toBe(`${filler}# theirs`);
  await gateway.ok("put", `${CONFIG}/routes/out`, { remapped_called: "/^/1/" });
  await visit("/review");
  await row("51 + # theirs");
  await see(/5550100 from \S+ becomes 15550100 from/);

  // Typing in the middle of what stands for a secret must not make that a part of the new one.
  await visit("/users/root");
  await field("Pass").press("End");
  await page.keyboard.type("new");
  expect(await field("Pass").inputValue()).toBe("new");
});

it("shows and changes the chosen system of several, and leads back from one that is down", async () => {
  const database = await startPostgres();
  const [a, b] = await Promise.all(
    ["a", "b"].map((name) => serve({ args: ["--store", database.url, "--system", name] })),
  );
  const ports = { pbx: await freePort(), carrier: await freePort() };
  const naps = { pbx: napAt(ports.pbx), carrier: napAt(ports.carrier) };
  await a.ok("put", CONFIG, { ...PATIENT, naps, routes: { out: { remapped_nap: "carrier" } } });
  await a.activate("config_1", {}, "a");
  const { page, complaints, field, press, follow, agree, see, row } = await openPortal(browser, a.url);

  await follow("Review and activate");
  await see("It is the same as what runs now");
  await field("System").selectOption("b");
  await row("add /routes/out");
  await press("Activate");
  await page.getByLabel("Revert unless confirmed").selectOption("10 minutes");
  await agree("Activate");
  await press("Confirm");
  await see("Revision 2 is confirmed");
  expect((await b.read("/status")).system).not.toHaveProperty("confirm_by");

  const [pbx, carrier] = [await udpPeer(ports.pbx, b.sipPort), await udpPeer(ports.carrier, b.sipPort)];
  const caller = pbx.dial("5550100");
  (await carrier.nextCall()).respond(180);
  await caller.next(180);
  await follow("Overview");
  await row(/^carrier not polled 0 1/);
  await follow("Calls");
  await field("From").fill("2999-01-01T00:00");
  await see("No call fits");
  await field("From").fill("2000-01-01T00:00");
  await page.getByRole("row", { name: "active" }).getByRole("link").click();
  const [download] = await Promise.all([page.waitForEvent("download"), follow("Download pcap")]);
  expect(readFileSync(await download.path(), "latin1")).toContain("INVITE sip:5550100@");
  await eventually(() => expect(page.url()).toMatch(/#\/calls\/\w+\?system=b$/));
  await press("Hang up");
  await agree("Hang up");
  await caller.next(480);
  await follow("Revisions");
  await press("Roll back");
  await agree("Roll back");
  await see("b runs config_1, revision 3");
  expect([(await a.read("/status")).system.revision, complaints]).toEqual([2, []]);

  await b.process.stop();
  await page.reload();
  await page.getByRole("alert").first().waitFor();
  await field("System").selectOption("a");
  await see("a runs config_1, revision 2");
});

it("imports, searches and exports routes, edits a script, and has a form for every collection", async () => {
  const api = await startProvisioned();
  const { page, complaints, visit, field, press, follow, agree, row, see } = await openPortal(browser, api.url);
  const rows = Array.from({ length: 2000 }, (_row, at) => `r${at},555${at},carrier\n`);
  await follow("Routes");
  await press("Import CSV");
  await field("CSV file").setInputFiles({
    name: "r.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(`name,called,remapped_nap\n${rows.join("")}`),
  });
  await see("This would add 2,000, change 0 and delete 0 routes.");
  await field("Delete the routes that are not in the file").check();
  await see("This would add 2,000, change 0 and delete 1 routes.");
  await field("Delete the routes that are not in the file").uncheck();
  await see("delete 0 routes.");
  expect(Object.keys(await api.read(`${CONFIG}/routes`))).toEqual(["out"]);
  await agree("Import CSV");
  await see("1–50 of 2,001");
  await press("Next");
  await see("51–100 of 2,001");
  expect(await page.locator("th").allTextContents()).toEqual(["Name", "Called", "Remapped NAP"]);
  await press("Called");
  await page.locator("[aria-sort=ascending]").getByRole("button").click();
  await page.locator("tbody tr:first-child", { hasText: "r1999" }).waitFor();
  await field("Dialled number").fill("555-1998");
  await see("1–2 of 2");
  await field("Dialled number").fill("");
  await see("1–50 of 2,001");
  await field("Search").fill("5551999");
  await see(/^1–1 of 1$/);
  await row(/^r1999/);
  const [download] = await Promise.all([page.waitForEvent("download"), follow("Export CSV")]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n")
      .slice(1),
  ).toEqual([expect.stringMatching(/^r1999,/)]);

  await follow("Lists");
  await follow("New custom file");
  await field("Content").fill("called,action\n1900,blacklist\n1976,bar");
  await see(/no black and white list: row 3/);
  await field("Content").fill("called,action\n1900,blacklist\n1976,blacklist");
  await see("Rows: 2 new, 0 removed, 0 changed");
  await field("Name").fill("barred");
  await press("Create");
  await row("barred");

  await follow("Routing scripts");
  await follow("New routing script");
  await field("Name").fill("mine.rb");
  await field("Content").fill("def route\n");
  for (const key of ["Tab", "1", "Control+s"]) await page.keyboard.press(key);
  await row("mine.rb");
  expect((await api.read(`${CONFIG}/routing_scripts/mine.rb`)).content).toBe("def route\n  1");

  const { file_dbs: files } = configurationType.children;
  const places = [
    [CONFIG, configurationType],
    [`${CONFIG}/file_dbs/File_DB`, files],
  ] as const;
  for (const [parent, { children }] of places) {
    for (const [key, { title }] of Object.entries(children)) {
      await visit(`${parent}/${key}/new`);
      await eventually(async () => expect((await page.title()).toLowerCase()).toContain(title.toLowerCase()));
      await page.locator(".field").first().waitFor();
    }
  }
  expect(complaints).toEqual([]);
});

it("shows how an automatic update stands, and runs it", async () => {
  const [api, web] = await Promise.all([startProvisioned(), webServer(listOf(3))]);
  await api.ok("put", CONFIG, WITH_LIST);
  await api.activate();
  await api.ok("post", "/automatic_updates", updateFrom(web.url));
  const { page, visit, press, agree, see } = await openPortal(browser, api.url);
  await visit(UPDATE);
  await see("None yet");
  await press("Run now");
  await agree("Run now");
  await page.getByRole("region", { name: "Why" }).getByText("from 10 to 3").waitFor();
  await page.getByRole("dialog").getByRole("checkbox").check();
  await agree("Run now");
  await page.getByRole("definition").getByText("OK", { exact: true }).waitFor();
  expect((await api.read(LIST)).content).toBe(listOf(3));
});
