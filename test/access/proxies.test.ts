import { expect, it } from "@jest/globals";
import { basic, PASSWORD, startApi } from "../support/api.js";
import { sendFrom } from "./support.js";

const [PROXY, SYSTEM] = ["127.0.0.2", "/systems/system_1"];
const ROOT = basic("root", PASSWORD);

it("takes the client's address from trusted proxies alone, and no further than they vouch for it", async () => {
  const api = await startApi();
  await api.ok("put", SYSTEM, { trusted_proxies: [PROXY, "10.0.0.0/8"], allowed_addresses: ["127.0.0.1"] });
  const seen = async (forwarded, from = PROXY) => {
    const { body } = await sendFrom(from, `${api.url}/health`, { headers: { "X-Forwarded-For": forwarded } });
    return body.message.replace(/ is not among .*/, "");
  };
  expect(await seen("127.0.0.1")).toBe("Ready");
  expect(await seen("127.0.0.1", "127.0.0.3")).toBe("127.0.0.3");
  expect(await seen("nonsense", "127.0.0.1")).toBe("Ready");
  expect(await seen("")).toBe(PROXY);
  expect(await seen("127.0.0.1, 192.0.2.7")).toBe("192.0.2.7");
  expect(await seen(["127.0.0.1", "192.0.2.7,10.1.1.1"])).toBe("192.0.2.7");
  expect(await seen("192.0.2.7:51000")).toBe("192.0.2.7");
  expect(await seen("[2001:DB8:0::1]:443")).toBe("2001:db8::1");
  expect(await seen("::ffff:192.0.2.7")).toBe("192.0.2.7");
  expect(await seen("127.0.0.1, unknown")).toBe('X-Forwarded-For holds "unknown", which is not an address');
});

it("marks the cookie Secure when a trusted proxy had TLS", async () => {
  const api = await startApi();
  await api.ok("put", SYSTEM, { trusted_proxies: [PROXY] });
  const isSecure = async (from, protocol) => {
    const { headers } = await sendFrom(from, `${api.url}/session`, {
      headers: { ...ROOT, "X-Forwarded-Proto": protocol },
    });
    return headers["set-cookie"][0].endsWith("; Secure");
  };
  expect(await isSecure(PROXY, "https")).toBe(true);
  expect(await isSecure(PROXY, "http")).toBe(false);
  expect(await isSecure("127.0.0.3", "https")).toBe(false);
});

it("judges a lock-out by the address that the author would then have, and audits that address", async () => {
  const api = await startApi();
  const headers = { ...ROOT, "X-Forwarded-For": "192.0.2.7" };
  const put = async (body) => (await sendFrom(PROXY, api.url + SYSTEM, { method: "PUT", headers, body })).status;
  expect(await put({ allowed_addresses: [PROXY, "127.0.0.1"] })).toBe(200);
  expect(await put({ trusted_proxies: [PROXY] })).toBe(409);
  expect(await put({ trusted_proxies: [PROXY], allowed_addresses: ["192.0.2.7", "127.0.0.1"] })).toBe(200);
  expect(await put({ trusted_proxies: [] })).toBe(409);
  expect(await put({ allowed_addresses: [] })).toBe(200);
  expect((await api.read("/audit_log?limit=1")).entries).toMatchObject([{ address: "192.0.2.7" }]);
});
