import { expect, it } from "@jest/globals";
import { CONFIG, startApi, startProvisioned } from "../support/api.js";
import { eventually, freePort } from "../support/resources.js";
import { udpPeer } from "../support/sockets.js";
import { napAt } from "../support/tree.js";

it("/metrics tells what the runtime measures, under no label that a client chose", async () => {
  const api = await startProvisioned();
  await api.ok("put", `${CONFIG}/naps/backup`, { name: 'a"b\\c', enabled: false });
  await api.activate();
  expect((await api.read("/status/naps")).naps.map(({ state }) => state)).toEqual(["disabled", "up", "up"]);
  await api.get("/nowhere");
  const { text, type } = await api.get("/metrics");
  expect(type).toBe("text/plain");
  expect(text).toContain('trunkline_nap_up{nap="pbx"} 1\n');
  expect(text).toContain('trunkline_nap_up{nap="a\\"b\\\\c"} 0\n');
  expect(text).toContain('trunkline_api_requests_total{method="GET",status="404"} 1\n');
  expect(text).not.toMatch(/nowhere|call_setup|NaN|undefined/);
  expect((await api.get("/call_trace")).status).toBe(501);
});

it("traces, alarms and metrics follow a real call, each under its right", async () => {
  const [sipPort, pbxPort, carrierPort] = [await freePort(), await freePort(), await freePort()];
  const api = await startApi({ runtime: "sip", sipPort, meta: true });
  await api.ok("put", CONFIG, {
    naps: { pbx: napAt(pbxPort), carrier: napAt(carrierPort) },
    routes: { out: { nap: "pbx", remapped_nap: "carrier" } },
    gateways: { gateway: { alarms: { minimum_free_disk: 1e9 }, overload_delay: "1 minute" } },
  });
  const [pbx, carrier] = [await udpPeer(pbxPort, sipPort), await udpPeer(carrierPort, sipPort)];
  await api.activate();
  const caller = pbx.dial("5550100");
  (await carrier.nextCall()).respond(180);
  await caller.next(180);

  const { "***meta***": meta, ...calls } = await api.read(
    "/call_trace?recursive=yes&called=555&start=2020-01-01T00:00:00Z",
  );
  const [id] = Object.keys(calls);
  expect(meta).toMatchObject({ src_path: "/call_trace" });
  expect(calls[id]).toMatchObject({ leg_id: id, call_traces: { 0: { trace_info: "INVITE" }, "***meta***": {} } });
  expect(await api.read("/call_trace?page=2")).not.toHaveProperty(id);
  for (const query of ["call_state=up", "page=0", "page=201", "nb_result=1001&recursive=yes", "caled=1"])
    expect((await api.get(`/call_trace?${query}`)).status).toBe(400);

  const reader = await api.userWith("reader", { call_trace: "Read" });
  expect((await reader.get(`/call_trace/${id}/pcap`)).type).toBe("application/vnd.tcpdump.pcap");
  expect((await reader.post(`/call_trace/${id}/hang_up`)).status).toBe(403);
  for (const path of ["/metrics", "/alarms", "/status/history"]) expect((await reader.get(path)).status).toBe(403);
  await api.ok("post", `/call_trace/${id}/hang_up`);
  await caller.next(480);
  expect(await api.read(`/call_trace/${id}`)).toMatchObject({ call_state: "failed" });
  expect((await api.read("/audit_log?action=hang_up")).total).toBe(1);
  expect((await api.get("/metrics")).text).toContain(
    'trunkline_legs_ended_total{direction="incoming",cause="normal"} 1',
  );
  await eventually(async () => expect((await api.read("/alarms")).active).toMatchObject([{ type: "disk" }]));
  expect((await api.read("/status/history")).samples).not.toEqual([]);
});
