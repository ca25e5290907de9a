const common = {
  testEnvironment: "node",
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^\\./scrypt-cost\\.js$": "<rootDir>/test/support/scrypt-cost.ts", "^(\\.{1,2}/.*)\\.js$": "$1" },
  modulePathIgnorePatterns: ["<rootDir>/dist"],
  transform: { "\\.ts$": "<rootDir>/test/support/transform.js" },
  setupFilesAfterEnv: ["<rootDir>/test/support/setup.ts"],
};

/**
 * These need no peer, but start many processes, wait for real packets or try very many inputs. They would take
 * `npm test` past four minutes.
 */
const slow = [
  "api/{body,stalls}",
  "cli/{deploy,history,live-restore,requests,serve,signals,store,warnings}",
  "gateway/{control,media-features,media-restart,offer-answer,robustness,streams}",
  "history/history",
  "impact/brute-force",
  "released/examples",
  "routing/ruby/{confinement,scripts}",
  "sip/retransmission-cache",
  "store/local-store",
  "updates/updates",
].map((name) => `**/test/${name}.test.ts`);

const notUnit = ["**/test/interop/**", ...slow].map((pattern) => `!${pattern}`);

// The "jest" script keeps V8 from optimizing Ruby, which costs a test more time than it saves.
export default {
  // Only a guard against a hang: no test passes or fails by its speed.
  testTimeout: 300_000,
  // Jest never frees the modules of a finished file, and a large heap makes every later one slow.
  workerIdleMemoryLimit: "900MB",
  projects: [
    { ...common, displayName: "unit", testMatch: ["<rootDir>/test/**/*.test.ts", ...notUnit] },
    { ...common, displayName: "slow", testMatch: slow },
    { ...common, displayName: "interop", testMatch: ["<rootDir>/test/interop/**/*.test.ts"] },
  ],
};
