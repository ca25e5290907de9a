/** Which way imports may point inside src/. eslint.config.js has the same for the top-level folders. */

/** The layers of src/gateway/, lowest first. Any other folder is a service, and any other file joins the parts. */
const gatewayLayers = [
  ["capabilities", "compiled-profile", "group-commit", "journaled-file", "reasons"],
  ["naps"],
  ["active-configuration", "location"],
  ["model"],
  ["media-path", "parameters", "service"],
  ["call", "legs"],
  ["behaviours"],
  ["flows"],
];

const partsIn = (layers) => `^src/gateway/(${layers.flat().join("|")})(/|\\.ts$)`;

const layerRules = gatewayLayers.map((layer, index) => ({
  name: "gateway-layers",
  comment: `${layer.join(", ")} may import only their own layer and those below. See docs/architecture.md.`,
  from: { path: partsIn([layer]) },
  to: { path: "^src/gateway/", pathNot: partsIn(gatewayLayers.slice(0, index + 1)) },
}));

const rules = [
  {
    name: "no-circle-at-run-time",
    from: {},
    to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
  },
  {
    name: "no-circle-across-folders",
    comment: "Types may refer to each other within one folder only.",
    from: { path: "^(.*)/[^/]+$" },
    to: { circular: true, pathNot: "^$1/[^/]+$" },
  },
  ...layerRules,
  {
    name: "services-apart",
    comment: "A service may import neither another service nor what joins them.",
    from: { path: "^src/gateway/([^/]+)/", pathNot: partsIn(gatewayLayers) },
    to: { path: "^src/gateway/", pathNot: [partsIn(gatewayLayers), "^src/gateway/$1/"] },
  },
];

export default {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: { includeOnly: "^(src|schemas)/", tsConfig: { fileName: "tsconfig.json" } },
};
