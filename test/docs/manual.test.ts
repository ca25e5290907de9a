/** The manual's links lead somewhere, and its reference leaves nothing out. */
import { describe, expect, it } from "@jest/globals";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { rootType } from "../../schemas/tree.js";
import { anchorOf, markUp, table } from "../../src/documents/reference/markdown.js";
import { referencePages } from "../../src/documents/reference/pages.js";
import { SUMMARIES } from "../../src/documents/reference/summaries.js";
import { packageFile } from "../../src/util/package.js";

describe("links", () => {
  const withoutBlocks = (text) => text.replace(/^ *(`{3,})[^]*?^ *\1/gm, "");
  const read = (page) => withoutBlocks(readFileSync(packageFile(page), "utf8"));

  function linksIn(text) {
    const prose = text.replace(/`[^`\n]*`/g, "");
    const links = prose.matchAll(/\]\(<?([^\s)>]+)|^\[[^\]]+\]: +(\S+)/gm);
    return Array.from(links, ([, inline, defined]) => inline ?? defined).filter((link) => !/^[a-z]+:/.test(link));
  }

  /** A heading that is repeated gets a number. */
  function anchorsIn(text) {
    const anchors = Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) => anchorOf(title.replace(/\]\(.*?\)/g, "")));
    return anchors.map((anchor, index) => {
      const earlier = anchors.slice(0, index).filter((other) => other === anchor).length;
      return earlier === 0 ? anchor : `${anchor}-${earlier}`;
    });
  }

  const anchors = new Map();
  function resolves(page, link) {
    const [path, anchor] = link.split("#").map(decodeURIComponent);
    const target = path === "" ? page : join(dirname(page), path);
    if (!existsSync(packageFile(target))) return false;
    if (anchor === undefined || !target.endsWith(".md")) return true;
    if (!anchors.has(target)) anchors.set(target, anchorsIn(read(target)));
    return anchors.get(target).includes(anchor);
  }

  it("are found in prose, and not in examples", () => {
    const text = "[`a`](a.md#b) ![c](c.png) [d](https://d.example) `[e](e)`\n```\n[f](f)\n```\n[g]: g.md";
    expect(linksIn(withoutBlocks(text))).toEqual(["a.md#b", "c.png", "g.md"]);
    expect(anchorsIn("# What `migrate` does\n## Limits\n### Limits")).toEqual([
      "what-migrate-does",
      "limits",
      "limits-1",
    ]);
  });

  it("fail without their file or their heading", () => {
    const links = ["reference/naps.md#sip_cfg", "reference/naps.md#sip", "reference/nap.md", "#sip_cfg"];
    expect(links.map((link) => resolves("docs/api.md", link))).toEqual([true, false, false, false]);
  });

  it("all lead to a file and a heading that exist", () => {
    const files = readdirSync(packageFile("docs"), { recursive: true }).filter((file) => file.endsWith(".md"));
    const pages = ["README.md", ...files.map((file) => join("docs", file))];
    const links = pages.flatMap((page) => linksIn(read(page)).map((link) => ({ page, link })));
    expect(links).toContainEqual({ page: "docs/reference/README.md", link: "naps.md" });
    expect(links.filter(({ page, link }) => !resolves(page, link))).toEqual([]);
  });

  it("lead from an index to every page", () => {
    const files = readdirSync(packageFile("docs"), { recursive: true }).filter((file) => file.endsWith(".md"));
    const ofManual = linksIn(read("docs/README.md"));
    const ofReference = linksIn(read("docs/reference/README.md")).map((link) => join("reference", link));
    const listed = ["README.md", ...ofManual, ...ofReference.filter((link) => dirname(link) === "reference")];
    expect(files).toEqual(expect.arrayContaining(["tutorial.md", "guides/going-live.md", "reference/naps.md"]));
    expect(files.filter((file) => !listed.includes(file))).toEqual([]);
  });
});

describe("the reference", () => {
  const pages = referencePages();
  const collectionsOf = (type) =>
    Object.entries(type.children)
      .filter(([, child]) => !child.hidden)
      .flatMap(([key, child]) => [{ key, schema: child.schema }, ...collectionsOf(child)]);
  const attributesOf = (schema) =>
    Object.entries((schema.items ?? schema).properties ?? {}).flatMap(([key, inner]) => [
      { key, description: inner.description },
      ...attributesOf(inner),
    ]);
  const collections = collectionsOf(rootType);
  const rowOf = (page, key) => pages[page].split("\n").find((line) => line.startsWith(`| \`${key}\` |`));

  it("says what each collection is", () => {
    expect(Object.keys(SUMMARIES).sort()).toEqual(collections.map(({ key }) => key).sort());
  });

  it("has a row for each attribute, and a sentence about it", () => {
    const attributes = collections.flatMap(({ schema }) => attributesOf(schema));
    const text = Object.values(pages).join("");
    const rows = Array.from(text.matchAll(/^\| \[?`([^`]+)`(?:\]\(#.*?\))? \|(?:.*? \|){3}$/gm), ([, key]) => key);
    expect(rows.sort()).toEqual(attributes.map(({ key }) => key).sort());
    expect(attributes.filter(({ description }) => !description?.endsWith("."))).toEqual([]);
  });

  it("gives types, limits and defaults", () => {
    expect(rowOf("naps.md", "maximum_calls_per_second")).toContain("| integer, 0 to 1,000,000 | `0` |");
    expect(rowOf("naps.md", "response_timeout")).toContain(
      "| duration, 100 milliseconds to 32 seconds | `12 seconds` |",
    );
    expect(rowOf("naps.md", "proxy_port_type")).toContain("| `UDP`, `TCP` or `TLS` | `UDP` |");
    expect(rowOf("naps.md", "alternate_proxies")).toContain("| list (host and port), up to 16 | empty |");
    expect(rowOf("users.md", "user_group")).toContain("| name in [`user_groups`](user_groups.md) | `nobody` |");
    expect(rowOf("profiles.md", "cause")).toContain("| cause | required |");
  });

  it("marks what is secret, read-only, or inert by itself or by its group", () => {
    expect(rowOf("naps.md", "password")).toContain("**Secret.**");
    expect(rowOf("systems.md", "active_configuration")).toContain("**Read-only.**");
    expect(rowOf("naps.md", "local_method_sip")).toContain("**Inert:**");
    expect(rowOf("naps.md", "isup_protocol_variant")).toContain("**Inert:** there is no ISUP stack.");
    expect(rowOf("naps.md", "proxy_address")).not.toContain("**");
  });

  it("says where an element is, in the API and in a source", () => {
    expect(pages["gateways.md"]).toContain("`/configurations/CONFIGURATION/gateways/gateway`");
    expect(pages["sip_stacks.md"]).toContain("`sip_stacks.SIP_STACK.sip_transport_servers.TRANSPORT_SERVER` in");
    expect(pages["routes.md"]).toContain("A row of `routes.csv`");
    expect(pages["routing_scripts.md"]).toContain("The file `routing_scripts/ROUTING_SCRIPT`");
    expect(pages["users.md"]).not.toContain("configuration.yaml");
  });

  it("keeps patterns from being read as Markdown", () => {
    expect(table(["A"], [[markUp("Such as X-* or (/^1|2/), in sip_header.")]])).toContain(
      "| Such as `X-*` or (`/^1\\|2/`), in `sip_header`. |",
    );
  });

  it("keeps no page of a collection that is gone", () => {
    expect(readdirSync(packageFile("docs/reference")).sort()).toEqual(Object.keys(pages).sort());
  });
});

it("has the README show output from the tutorial, whose test compares it with the real one", () => {
  const [, shown] = /^```console\n([^]*?)\.\.\.\n```/m.exec(readFileSync(packageFile("README.md"), "utf8"));
  expect(shown).toContain("moved");
  expect(readFileSync(packageFile("docs/tutorial.md"), "utf8")).toContain(shown);
});
