const common = {
  testEnvironment: "node",
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^\\./scrypt-cost\\.js$": "<rootDir>/test/support/scrypt-cost.ts", "^(\\.{1,2}/.*)\\.js$": "$1" },
  modulePathIgnorePatterns: ["<rootDir>/dist"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  setupFilesAfterEnv: ["<rootDir>/test/support/setup.ts"],
};

export default {
  // The "jest" script keeps V8 from optimizing Ruby, which costs a test more time than it saves.
  // Only a guard against a hang: no test passes or fails by its speed.
  testTimeout: 120_000,
  // Jest never frees the modules of a finished file, and a large heap makes every later one slow.
  workerIdleMemoryLimit: "900MB",
  projects: [
    { ...common, displayName: "unit", testMatch: ["<rootDir>/test/**/*.test.ts", "!**/test/interop/**"] },
    { ...common, displayName: "interop", testMatch: ["<rootDir>/test/interop/**/*.test.ts"] },
  ],
};
