import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

const protocols = ["media", "radius", "enum", "ldap", "cdr"];
const control = ["tree", "store", "access", "csv", "rating", "routing", "runtime"];

/** What each folder of src/ may import, besides schemas/ and src/util/. See docs/architecture.md. */
const layers = {
  util: [],
  csv: [],
  sip: [],
  live: [],
  tree: [],
  store: ["tree"],
  access: ["tree", "store", "radius", "ldap"],
  rating: ["csv"],
  routing: ["csv", "rating"],
  runtime: ["routing"],
  ...Object.fromEntries(protocols.map((folder) => [folder, []])),
  stir: ["sip"],
  snmp: [],
  syslog: ["runtime"],
  history: ["store", "csv", "cdr", "rating", "routing", "runtime"],
  gateway: ["live", "history", "syslog", "sip", "stir", "rating", "routing", "runtime", ...protocols],
  impact: ["tree", "rating", "routing", "runtime"],
  deploy: [...control, "impact", ...protocols, "stir", "sip"],
  monitor: [...control, "deploy", "snmp", "syslog"],
  documents: ["tree", "csv"],
  cluster: ["tree", "store"],
  updates: [...control, "deploy", "documents"],
  api: [...control, "live", "updates", "history", "deploy", "monitor", "documents", "cluster"],
  client: ["live"],
  demo: ["sip", "documents", "client", "server"],
  // For the types of replies. The client itself needs Node.js.
  portal: ["client"],
};
const folders = [...Object.keys(layers), "cli", "server"];

export default typescript.config(
  { ignores: ["dist", "data", "test/fixtures"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}", "schemas/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-assertions": ["error", { assertionStyle: "never" }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      // Protocol code has to name the control characters that it refuses.
      "no-control-regex": "off",
      eqeqeq: "error",
      "@typescript-eslint/no-deprecated": "error",
      "no-nested-ternary": "error",
      "no-restricted-syntax": [
        "error",
        ...[
          "AssignmentExpression[left.type='ArrayPattern'][right.type='ArrayExpression']",
          "VariableDeclarator[id.type='ArrayPattern'][init.type='ArrayExpression']",
        ].map((selector) => ({ selector, message: "Write one assignment to a line." })),
      ],
    },
  },
  Object.entries(layers).map(([folder, allowed]) => {
    const barred = folders.filter((other) => ![folder, "util", ...allowed].includes(other));
    const pattern = { regex: `^(\\.\\./)+(${barred.join("|")})/`, message: `src/${folder} may not import this layer.` };
    return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] } };
  }),
);
