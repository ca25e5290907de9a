import { expect, it } from "@jest/globals";
import { freeRadius } from "../support/daemons.js";
import { serveTrunk } from "../support/serve.js";
import { sippCallee, sippCaller } from "../support/sipp.js";

it("refuses a call that FreeRADIUS rejects without Message-Authenticator", async () => {
  // A reject passes post-auth by, so it goes out unsigned.
  const radius = await freeRadius(`if (&Called-Station-Id != "15550100") {\n reject\n }`, "post-auth");
  const gateway = await serveTrunk(() => ({
    radius_clients: { radius_client: { timeout: "10 seconds", attempts: 1 } },
    radius_servers: { main: radius.servers.authorization },
    gateways: {
      gateway: {
        filters: ["radius_authorization"],
        authorization: { on_timeout: "continue" },
        overload_delay: "1 minute",
      },
    },
  }));
  await sippCallee(gateway.ports.carrier);
  const call = (called) => sippCaller(gateway.ports.pbx, gateway.sipPort, { called }).result();
  expect(await call("15550100")).toEqual({ completed: 1, failed: 0 });
  expect(await call("15550199")).toEqual({ completed: 0, failed: 1 });
  expect(await gateway.read("/configurations/config_1/radius_servers/main/status")).toMatchObject({
    state: "Active",
    discarded_reply_cnt: 0,
  });
});
