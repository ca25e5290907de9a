import { describe, expect, it } from "@jest/globals";
import { CONFIG, startProvisioned } from "../support/api.js";
import { workbookOf } from "../support/workbooks.js";

const ROUTES = `${CONFIG}/routes`;
const FILES = `${CONFIG}/file_dbs/File_DB`;
const CSV = { "Content-Type": "text/csv" };
const refusal = ({ status, body }) => `${status} ${body.message}`;
const messages = (faults = []) => faults.map(({ message }) => message);

describe("a bulk write", () => {
  it("is counted, and a dry run counts the same and writes nothing", async () => {
    const api = await startProvisioned();
    await api.ok("put", ROUTES, { same: {}, gone: {} });
    const table = "name,priority\nout,1.0\nsame,\none,2.0\ntwo,\n";
    const counts = { added: 2, changed: 1, deleted: 1 };
    const before = await api.get(CONFIG);
    expect(await api.ok("put", `${ROUTES}?replace=yes&dry_run=yes`, table, CSV)).toMatchObject({
      ...counts,
      dry_run: true,
    });
    expect(await api.ok("delete", `${ROUTES}/out?dry_run=yes`)).toMatchObject({ deleted: 1 });
    const whole = await api.read(`${CONFIG}?recursive=yes`);
    const applied = { ...whole, routes: { out: whole.routes.out } };
    expect(await api.ok("post", `${CONFIG}/apply?dry_run=yes`, applied)).toMatchObject({ changed: 0, deleted: 2 });
    expect((await api.put(`${ROUTES}?dry_run=yes`, { out: { called: "/(/" } })).status).toBe(422);
    expect((await api.get(CONFIG)).headers.etag).toBe(before.headers.etag);

    expect(await api.ok("put", `${ROUTES}?replace=yes`, table, CSV)).toMatchObject(counts);
    expect((await api.read(`${ROUTES}/one`)).custom_attributes.priority).toBe("2");
    expect(await api.ok("put", CONFIG, { naps: { more: {} } })).toMatchObject({ added: 1, changed: 0, deleted: 0 });
    expect(await api.ok("post", `${CONFIG}/apply`, applied)).toMatchObject({ added: 0, changed: 1, deleted: 4 });
  });

  it("is refused if it has lost its line ends or says a thing twice", async () => {
    const api = await startProvisioned();
    const replace = (body, headers) => api.put(`${ROUTES}?replace=yes`, body, headers);
    for (const lines of [
      ["name,nap", "a,pbx"],
      ["name", "a"],
      ["name,nap,", "a,pbx,"],
      ['"name","nap"', '"a","pbx"'],
    ])
      expect(refusal(await replace(lines.join(""), CSV))).toMatch(/^400 .*--data-binary/);
    expect(refusal(await replace("name,napa,pbx"))).toMatch(/^400 .*--data-binary and Content-Type/);
    expect(refusal(await replace("# Routesa: {}", { "Content-Type": "text/yaml" }))).toMatch(/^400 .*--data-binary/);
    expect(refusal(await replace(""))).toMatch(/^400 The body is empty/);
    expect(refusal(await api.post(`${CONFIG}/apply`, ""))).toMatch(/^400 The body is empty/);
    expect(refusal(await api.post(`${FILES}/custom_files/a`, "action,calledblacklist,1900", CSV))).toMatch(
      /--data-binary/,
    );
    expect(refusal(await replace('{"a": {"called": ":"},\n "a": {}}'))).toMatch(
      /line 2, column 2: the key "a" is there twice/,
    );
    expect(refusal(await api.put(`${ROUTES}?replace=no&replace=yes`, {}))).toMatch(/^400 .*replace is given twice/);
    expect(await replace("name,nap,cost_0_6", CSV)).toMatchObject({ status: 200, body: { deleted: 1 } });
  });

  it("keeps the built-in columns beside those that it declares", async () => {
    const api = await startProvisioned();
    const columns = async (name) => Object.keys(await api.read(`/configurations/${name}/route_columns`)).sort();
    const expected = [...(await columns("config_1")), "zone"];
    await api.ok("post", `${CONFIG}/apply?activate=no`, { route_columns: { zone: {} } });
    await api.ok("post", "/configurations", { name: "other", route_columns: { zone: {} } });
    expect([await columns("config_1"), await columns("other")]).toEqual([expected, expected]);
  });
});

it("reads a workbook as routes or as a file, whatever its media type", async () => {
  const api = await startProvisioned();
  const workbook = workbookOf({
    Routes: [
      ["name", "called"],
      ["uk", [44, "0000"]],
    ],
    Notes: [["hello"]],
  });
  expect(refusal(await api.put(ROUTES, workbook))).toMatch(/^400 .*"Routes", "Notes"/);
  await api.ok("put", `${ROUTES}?sheet=Routes`, workbook, CSV);
  expect((await api.read(`${ROUTES}/uk`)).called).toBe("0044");
  await api.ok("post", `${FILES}/custom_files/a?sheet=Notes`, workbook);
  expect((await api.read(`${FILES}/custom_files/a`)).content).toBe("hello\n");
  expect(await api.ok("post", "/read_table?sheet=Notes", workbook)).toEqual({ content: "hello\n" });
  expect(refusal(await api.put(`${ROUTES}?sheet=Notes`, {}))).toMatch(/^400 .*sheet is for a workbook/);
});

it("says where a misplaced or misnamed attribute belongs, and warns of a variable in a secret", async () => {
  const api = await startProvisioned();
  const nap = `${CONFIG}/naps/pbx`;
  for (const [path, body, hint] of [
    [`${ROUTES}/out`, { priority: 1 }, 'belongs at "custom_attributes.priority"'],
    [nap, { proxy_address: "a" }, 'belongs at "sip_cfg.proxy_address"'],
    [nap, { sip_cfg: { username: "a" } }, 'belongs at "sip_cfg.authentication_parameters.user"'],
    [nap, { sip_cfg: { enabled: true } }, 'belongs at "enabled"'],
    [nap, { "sip_cfg.proxy_port": 1 }, "as an object inside"],
    [nap, { priority: 1 }, "belongs in nap_columns_values"],
    [nap, { maximum_call_duration: "1 hour" }, "belongs in profiles"],
    ["/users/root", { password: "a" }, 'did you mean "pass"'],
  ])
    expect(refusal(await api.put(path, body))).toContain(hint);
  expect(refusal(await api.post(`${CONFIG}/simulate`, { called: "1" }))).toContain('at "call_params.called"');
  const { warnings } = await api.ok("put", nap, { sip_cfg: { authentication_parameters: { password: "${SECRET}" } } });
  expect(messages(warnings)).toEqual([expect.stringContaining("looks like a variable")]);
  expect(warnings[0].message).not.toContain("SECRET");
});

it("validates remarks and priority 1.0, and refuses NaN as a prefix without losing the other rows", async () => {
  const api = await startProvisioned();
  const map = (content) => ({ file_dbs: { File_DB: { routesets_digitmaps: { map: { content } } } } });
  await api.ok("put", CONFIG, {
    ...map("called,routeset_name,Remarks,Remarks\n44,uk,by ticket,\n"),
    gateways: { gateway: { filters: ["label_routing"] } },
    nap_columns_values: { pbx: { routesets_digitmap: "map" } },
    routes: { out: { routeset_name: "uk", custom_attributes: { priority: "1.0" } } },
  });
  await api.ok("post", `${CONFIG}/validate`);
  await api.ok("put", CONFIG, map("called,routeset_name\n44,uk\nNaN,uk\n"));
  expect(refusal(await api.post(`${CONFIG}/validate`))).toMatch(/^422 .*row 3, column called: "NaN" is not a number/);
  await api.ok("put", `${ROUTES}/out`, { custom_attributes: { priority: "1" } });
  expect((await api.ok("post", `${CONFIG}/simulate`, { call_params: { nap: "pbx", called: "44" } })).reason).toBe("ok");
});

it("simulates nothing else than was asked", async () => {
  const api = await startProvisioned();
  const asked = { call_params: { nap: "pbx" }, params: { authorisation: {}, enum: {}, own_key: 1 } };
  const mistyped = [expect.stringContaining('mean "authorization"'), expect.stringContaining('mean "enum_query"')];
  await api.ok("put", CONFIG, { route_tests: { a: asked } });
  expect(messages((await api.ok("post", `${CONFIG}/validate`)).warnings)).toEqual(expect.arrayContaining(mistyped));
  await api.ok("put", `${CONFIG}/nap_columns_values/pbx`, { routesets_digitmap: "none" });
  const { warnings } = await api.ok("post", `${CONFIG}/simulate`, { ...asked, nap_list: [{ name: "carier" }] });
  expect(messages(warnings)).toEqual([
    ...mistyped,
    expect.stringContaining('"carier"'),
    expect.stringContaining('"none"'),
  ]);
  await api.ok("put", `${CONFIG}/gateways/gateway`, { routing_script: "mine.rb" });
  expect(refusal(await api.post(`${CONFIG}/simulate`, asked))).toMatch(/^422 .*"mine.rb" is not in routing_scripts/);
});
