import { readFile } from "node:fs/promises";
import { packageFile } from "../../util/package.js";
import { accountActions } from "./accounts.js";
import type { Action } from "./action.js";
import { applyActions } from "./apply.js";
import { automaticUpdateActions } from "./automatic-updates.js";
import { callRecordActions } from "./call-records.js";
import { configurationActions } from "./configurations.js";
import { liveCallActions } from "./live-calls.js";
import { ldapCacheAction } from "./ldap.js";
import { loginActions } from "./logins.js";
import { mediaActions } from "./media.js";
import { monitorActions } from "./monitor.js";
import { registrationActions } from "./registrations.js";
import { restoreAction } from "./restore.js";
import { rolloutAction } from "./rollout.js";
import { standardScriptAction } from "./standard-scripts.js";
import { statusActions } from "./status.js";
import { systemActions } from "./systems.js";
import { tableActions } from "./tables.js";

const description: Action = {
  method: "GET",
  path: "/openapi.yaml",
  summary: "This description of the API",
  needs: {},
  staysLocal: true,
  reply: "application/yaml",
  run: async () => ({
    body: await readFile(packageFile("openapi.yaml")),
    headers: { "Content-Type": "application/yaml" },
  }),
};

export const ACTIONS: readonly Action[] = [
  ...configurationActions,
  ...applyActions,
  rolloutAction,
  restoreAction,
  ...systemActions,
  ...automaticUpdateActions,
  ...statusActions,
  ...accountActions,
  ...loginActions,
  ldapCacheAction,

  ...tableActions,
  standardScriptAction,
  ...mediaActions,
  ...liveCallActions,
  ...monitorActions,
  ...registrationActions,
  ...callRecordActions,
  description,
];
