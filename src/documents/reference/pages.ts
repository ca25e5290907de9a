/** The reference of attributes in docs/reference/: a page for each collection, and an index. */
import { configurationType, rootType, routeType, type ElementType } from "../../../schemas/tree.js";
import { contentOf, ROUTES_FILE } from "../layout.js";
import { attributeTables, USUAL_LENGTH } from "./attributes.js";
import { FORMS } from "./forms.js";
import { code, markUp, table } from "./markdown.js";
import { SUMMARIES } from "./summaries.js";

const NOTICE = '<!-- Made from schemas/ by "npm run generate". Do not edit. -->';

/** Only the names of what a new element has are shown, and those do not depend on the site. */
const ANY_SITE = { sipHost: "127.0.0.1", sipPort: 5060 };

interface Collection {
  readonly key: string;
  readonly type: ElementType;
  /** To one member, from the root, with a word in capitals for each name. */
  readonly path: readonly string[];
}

function collectionsOf(parent: ElementType, path: readonly string[]): Collection[] {
  return Object.entries(parent.children)
    .filter(([, type]) => !type.hidden)
    .map(([key, type]) => {
      const name = type.fixedName ?? type.title.toUpperCase().replaceAll(" ", "_");
      return { key, type, path: [...path, key, type.follows ? "NAP" : name] };
    });
}

function placeInSource({ type, path }: Collection): string {
  if (path[0] !== "configurations") return "None. It belongs to the server, and is set through the API or the portal";
  if (type === configurationType) return "The top of `configuration.yaml`";
  const inner = path.slice(2);
  const inMainFile = `${code(inner.join("."))} in \`configuration.yaml\``;
  if (type === routeType) return `A row of ${code(ROUTES_FILE)}, or ${inMainFile}`;
  const content = contentOf(type);
  if (!content) return inMainFile;
  const file = `The file ${code(inner.join("/"))} is its ${code(content.key)}`;
  const hasSettings = Object.keys(type.schema.properties).some((key) => key !== "name" && key !== content.key);
  return hasSettings ? `${file}. The rest is at ${inMainFile}` : file;
}

function factsOf(collection: Collection): string {
  const { type, path } = collection;
  const seeded = Object.keys(type.seed?.(ANY_SITE) ?? {});
  const facts = [
    `REST path: ${code(`/${path.join("/")}`)}`,
    `Place in a source directory: ${placeInSource(collection)}`,
    `Section of [rights](user_groups.md): ${code(type.section)}`,
    seeded.length > 0 && `There from the start: ${seeded.map(code).join(", ")}`,
    type.builtIn && "Those can be neither changed nor deleted",
    type.follows && `Members come, go and are renamed with those of ${code(type.follows)}`,
    type.madeBy && `Made by ${markUp(type.madeBy)}`,
  ];
  return facts.flatMap((fact) => (fact ? [`- ${fact}`] : [])).join("\n");
}

function introductionTo({ key }: Collection): string[] {
  const [summary, page] = SUMMARIES[key] ?? [];
  return summary ? [`${summary} See [${page}.md](../${page}.md).`] : [];
}

/** The collections of a configuration have pages of their own. Any other's follow it on its page. */
function sectionOf(collection: Collection, level: number): string[] {
  const { key, type, path } = collection;
  const children = type === configurationType ? [] : collectionsOf(type, path);
  return [
    `${"#".repeat(level)} ${type.title} (${code(key)})`,
    ...introductionTo(collection),
    factsOf(collection),
    ...attributeTables(type.schema, { prefix: "", level: level + 1 }),
    ...children.flatMap((child) => sectionOf(child, level + 1)),
  ];
}

function contentsOf(collections: readonly Collection[]): string {
  const rows = collections.map(({ key, type }) => [`[${code(key)}](${key}.md)`, type.title, SUMMARIES[key]?.[0] ?? ""]);
  return table(["Collection", "Element", "What it is"], rows);
}

const HOW_TO_READ = `Every attribute of every element is here, with its type, limits and default. The [glossary](../glossary.md) explains the
terms. The bodies of actions, such as \`simulate\`, are in [openapi.yaml](../../openapi.yaml).

## Set an attribute

The page of [NAPs](naps.md) has \`maximum_calls_per_second\` in the group \`call_rate_limiting\`. In a source, that is:

\`\`\`yaml
naps:
  carrier:
    call_rate_limiting: { maximum_calls_per_second: 20 }
\`\`\`

Through the API, it is:

\`\`\`sh
trunkline put /configurations/config_1/naps/carrier '{"call_rate_limiting": {"maximum_calls_per_second": 20}}'
\`\`\`

A change to a configuration reaches calls only when that is [activated](../deploying.md).`;

const MARKS = [
  ["`CAPITALS` in a path", "A name that you choose."],
  ["`[]` in a heading", "The attributes of each entry of a list."],
  ["required", "An entry must give it. Any other attribute may be left out, and then has its default."],
  ["**Secret**", "It reads back as `Not Shown`. In a source, write `${env:NAME}` to take it from the environment."],
  ["**Inert**", "It is stored, for programs that were written for a Tmedia, and has no effect on calls."],
  ["**Read-only**", "The server sets it. A value in a request is ignored."],
];

function indexOf(ofConfiguration: readonly Collection[], ofServer: readonly Collection[]): string[] {
  const forms = Object.values(FORMS).map(({ title, rule }) => [title, rule]);
  return [
    "# Reference of attributes",
    HOW_TO_READ,
    "## In a configuration",
    contentsOf(ofConfiguration),
    "## On the server",
    contentsOf(ofServer),
    "## Marks",
    table(["Mark", "Means"], MARKS),
    "## Types of text",
    `Each may have up to ${USUAL_LENGTH.toLocaleString("en-US")} characters, unless it has another limit.`,
    table(["Type", "Is"], forms),
  ];
}

const pageOf = (blocks: readonly string[]) => `${[NOTICE, ...blocks].join("\n\n")}\n`;

/** By file name. */
export function referencePages(): Record<string, string> {
  const ofServer = collectionsOf(rootType, []);
  const ofConfiguration = collectionsOf(configurationType, ["configurations", "CONFIGURATION"]);
  const pages: Record<string, string> = { "README.md": pageOf(indexOf(ofConfiguration, ofServer)) };
  for (const collection of [...ofConfiguration, ...ofServer]) {
    const footer = "The [index](README.md) explains the types and the marks.";
    pages[`${collection.key}.md`] = pageOf([...sectionOf(collection, 1), footer]);
  }
  return pages;
}
