import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "@jest/globals";
import { configurationType } from "../../schemas/tree.js";
import { audit, auditEntries } from "../../src/access/audit.js";
import { OWNER } from "../../src/access/rights.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { diff } from "../../src/tree/diff.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { attributeAt } from "../../src/tree/values.js";
import { cli } from "../cli/run.js";
import { CONFIG, startApi } from "../support/api.js";
import { certificateFor } from "../support/certificates.js";
import { temporaryDirectory } from "../support/resources.js";
import { exportOf } from "../support/tree.js";
import { everyRight, holderOf } from "./support.js";

const gateway = (settings) => ({ gateways: { gateway: settings } });
const nap = (sip_cfg) => ({ naps: { n: { sip_cfg } } });
const server = (settings, name = "r") => ({ radius_servers: { [name]: settings } });
const [HERE, THERE] = ["http://127.0.0.1/a", "http://127.0.0.2/a"];

/** For each secret, a function that makes a body of it and a destination; then its first and its new destination. */
const SENT = {
  "http_routing.authorization": [
    (authorization, url) => gateway({ http_routing: { authorization, url } }),
    HERE,
    THERE,
  ],
  "alarms.webhook_authorization": [
    (webhook_authorization, webhook_url) => gateway({ alarms: { webhook_authorization, webhook_url } }),
    HERE,
    THERE,
  ],
  "alarms.snmp_community": [
    (snmp_community, snmp_servers) => gateway({ alarms: { snmp_community, snmp_servers } }),
    ["127.0.0.1"],
    ["127.0.0.1", "127.0.0.2"],
  ],
  "sip_cfg.authentication_parameters.password": [
    (password, proxy_address) => nap({ authentication_parameters: { password }, proxy_address }),
    "127.0.0.1",
    "127.0.0.2",
  ],
  secret: [(secret, address) => server({ secret, address }), "127.0.0.1", "127.0.0.2"],
  "user_password of radius_clients/radius_client": [
    (user_password, name) => ({
      radius_clients: { radius_client: { user_password } },
      ...server({ address: "127.0.0.1", secret: "the writer's own" }, name),
    }),
    "first",
    "second",
  ],
};
const ALMOST_ALL = { ...everyRight(), users: "None" };

describe("a secret whose destination changes", () => {
  it("must be given again or emptied, unless the writer has every right", async () => {
    const api = await startApi();
    const editor = await holderOf(api, "editor", ALMOST_ALL);
    for (const [name, [body, first, second]] of Object.entries(SENT)) {
      const put = async (client, secret) => {
        await api.ok("put", `${CONFIG}?replace=yes`, body("stored", first));
        const reply = await client.put(CONFIG, body(secret, second));
        return `${reply.status} ${reply.body.message}`;
      };
      for (const kept of [undefined, "Not Shown"])
        expect(await put(editor, kept)).toContain(`403 Configuration update failed: ${name} must be given again`);
      for (const outcome of [await put(editor, "stored"), await put(editor, ""), await put(api, undefined)])
        expect(outcome).toMatch(/^200 /);
    }
  });

  it("is not carried along by a copy, a rename, an apply or two steps, and stops no harmless edit", async () => {
    const api = await startApi();
    const editor = await holderOf(api, "editor", ALMOST_ALL);
    const [routing] = SENT["http_routing.authorization"];
    const [traps] = SENT["alarms.snmp_community"];
    await api.ok("put", CONFIG, { ...routing("stored", HERE), ...server({ address: "127.0.0.1", secret: "s" }) });
    await api.ok("put", CONFIG, traps("stored", ["127.0.0.1", "127.0.0.2"]));
    const moved = routing("Not Shown", THERE);
    expect((await editor.post(`${CONFIG}/plan`, moved)).body.warnings[0].message).toContain("must be given again");
    await editor.ok("put", CONFIG, traps(undefined, ["127.0.0.2"]));
    await editor.ok("post", "/configurations/twin?copy_from=config_1");
    await editor.ok("put", "/configurations/twin", routing(undefined, ""));
    const refused = [
      await editor.put("/configurations/twin", moved),
      await editor.post("/configurations/copy?copy_from=config_1", moved),
      await editor.post(`${CONFIG}/radius_servers/copy?copy_from=r`, { address: "127.0.0.2" }),
      await editor.put(`${CONFIG}/radius_servers/r`, { name: "renamed", port: 1645 }),
      await editor.post(`${CONFIG}/apply`, moved),
      await editor.post(`${CONFIG}/apply?activate=no`, moved),
    ];
    for (const { status, body } of refused) expect(`${status} ${body.message}`).toMatch(/^403 .*must be given again/);
  });

  it("is declared by every secret of a configuration, and names attributes that exist", () => {
    const secretsIn = (attribute) =>
      attribute["x-secret"]
        ? [attribute]
        : Object.values(attribute.properties ?? { ...(attribute.items && [attribute.items]) }).flatMap(secretsIn);
    const typesIn = (type) => [type, ...Object.values(type.children).flatMap(typesIn)];
    const declared = typesIn(configurationType).flatMap((type) =>
      secretsIn(type.schema).flatMap((secret) =>
        (secret["x-sent-to"] ?? [`nothing, for: ${secret.description}`]).map((written) => ({ type, written })),
      ),
    );
    const unknown = declared.filter(({ type, written }) => {
      const [keys, collection] = written.split("/*/").reverse();
      return !attributeAt((collection ? configurationType.children[collection] : type).schema, keys.split("."));
    });
    expect(declared.length).toBeGreaterThan(10);
    expect(unknown.map(({ written }) => written)).toEqual([]);
  });
});

describe("a private key among certificates", () => {
  function pastes() {
    const { cert, key } = certificateFor();
    const labelled = (label) => key.replaceAll("PRIVATE KEY", label);
    const texts = [
      cert + key,
      key + cert,
      (cert + key).replaceAll("\n", "\r\n"),
      cert + key.replaceAll("\n", " "),
      cert + key.replace(/^.*\n/, ""),
      cert + key.replace(/-----END.*/, ""),
      ...["RSA", "EC", "ENCRYPTED", "OPENSSH"].map((kind) => cert + labelled(`${kind} PRIVATE KEY`)),
    ];
    return { cert, texts, material: key.split("\n")[2] };
  }

  it("is refused, and not quoted", async () => {
    const api = await startApi();
    const { cert, texts, material } = pastes();
    for (const certificate of texts) {
      const { status, text } = await api.post(`${CONFIG}/certificates/c`, { certificate });
      expect([status, text.includes("holds a private key"), text.includes(material)]).toEqual([422, true, false]);
    }
    await api.ok("post", `${CONFIG}/certificates/c`, { certificate: `Its private key is in the safe\n${cert}` });
  });

  it("is masked in reads and diffs if it is stored already, and what is read can be sent back", () => {
    const { cert, texts, material } = pastes();
    for (const certificate of texts) {
      const draft = new Draft(emptyState);
      const editor = editorOf(draft, DEFAULT_SITE);
      const path = editor.create(["configurations"], {}, "c");
      draft.patch([...path, "certificates", "old"], { name: "old", certificate });
      const shown = exportOf({ element: draft.get(path), blobs: () => Buffer.alloc(0) });
      expect(JSON.stringify([shown, ...diff(undefined, draft.get(path), configurationType)])).not.toContain(material);
      expect(shown.certificates.old.certificate.replaceAll("\r", "")).toContain(cert);
      editor.update(path, shown);
      expect(editor.finish("Sending it back")).toEqual([]);
    }
  });
});

it("masks keys and webhook URLs that the audit log has held since before they were secrets", () => {
  const draft = new Draft(emptyState);
  audit(draft, OWNER, { action: "update", path: CONFIG, message: "" }, 0);
  const certificate = "-----BEGIN PRIVATE KEY-----\nhush\n-----END PRIVATE KEY-----";
  const changes = [
    { op: "change", path: `${CONFIG}/gateways/gateway/alarms/webhook_url`, before: "", after: `${HERE}/hush` },
    { op: "add", path: `${CONFIG}/gateways/gateway`, after: { alarms: { webhook_url: `${HERE}/hush` } } },
    { op: "change", path: `${CONFIG}/certificates/c/certificate`, before: certificate, after: "" },
    { op: "remove", path: `${CONFIG}/certificates/c`, before: { name: "c", certificate } },
  ];
  draft.patch(["audit_entries", "1"], { changes });
  const [entry] = auditEntries(draft.root, OWNER);
  expect(entry.changes).toHaveLength(4);
  expect(JSON.stringify(entry)).not.toContain("hush");
});

it("shows nobody a webhook's URL", async () => {
  const api = await startApi();
  await api.ok("put", CONFIG, gateway({ alarms: { webhook_url: `${HERE}/hush` } }));
  const refusal = await api.put(CONFIG, gateway({ alarms: { webhook_url: "ftp://127.0.0.1/hush" } }));
  const paths = [`${CONFIG}?recursive=yes`, `${CONFIG}/diff`, "/audit_log"];
  for (const { text } of [refusal, ...(await Promise.all(paths.map((path) => api.get(path))))])
    expect([text.includes("webhook_url"), text.includes("hush")]).toEqual([true, false]);
  expect(await api.read(`${CONFIG}/gateways?filter=hush`)).toEqual({});
});

it("checks an export offline, though its webhook's URL is not shown", async () => {
  const source = join(temporaryDirectory(), "c.json");
  writeFileSync(source, JSON.stringify({ name: "c", ...gateway({ alarms: { webhook_url: "Not Shown" } }) }));
  expect(await cli(["check", source])).toMatchObject({ code: 0, stderr: "" });
});
