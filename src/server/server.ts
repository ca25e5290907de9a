/** Wires the parts together. */
import { readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { resolve } from "node:path";
import { Logins } from "../access/logins.js";
import { Throttle } from "../access/throttle.js";
import { newMessageClasses } from "../api/messages.js";
import type { Services } from "../api/request.js";
import { SyslogLog } from "../monitor/syslog-log.js";
import { RuntimeHost } from "../runtime/host.js";
import type { StopOptions } from "../runtime/runtime.js";
import { systemClock, withMonotonic, type GivenClock } from "../util/clock.js";
import { refusalBody } from "../util/failure.js";
import { silent, type Log } from "../util/log.js";
import { moduleUrl } from "../util/modules.js";
import { reloadCertificate } from "./certificate.js";
import { close, listen } from "./listen.js";
import { sharedConditions } from "./shared.js";

/** The flags of `trunkline serve`. */
export interface ServerOptions {
  readonly data?: string;
  readonly host?: string;
  /** 0 takes a free port. */
  readonly port?: number;
  /** sip, dry-run, or a module. */
  readonly runtime?: string;
  readonly meta?: boolean;
  readonly sipHost?: string;
  readonly sipPort?: number;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  /** A postgres:// URL. Without one, the store is in the data directory. */
  readonly store?: string;
  readonly system?: string;
  /** Modules that add routing filters and call behaviours. */
  readonly extensions?: readonly string[];
  /** For the first start. Without one, root gets a random password. */
  readonly rootPassword?: string;
  /** Told the random password, once, as soon as it is stored. */
  readonly onRootPassword?: (password: string) => void;
  readonly log?: Log;
  readonly clock?: GivenClock;
}

export interface Server {
  readonly url: string;
  /** Refuses new calls, gives the rest this long to end, and stops. A second call with less time hurries the first. */
  close(drainMilliseconds?: number, options?: StopOptions): Promise<void>;
  /** Reopens the record files, and reads the API's certificate again. If that is unusable, it rejects and the old one stays. */
  reload(): Promise<void>;
}

export const DEFAULTS = {
  data: "data",
  host: "127.0.0.1",
  port: 12358,
  runtime: "sip",
  sipHost: "127.0.0.1",
  sipPort: 5060,
  system: "system_1",
};

const starting: RequestListener = (_request, response) => {
  const message = "The server is starting";
  response
    .writeHead(503, { "Content-Type": "application/json", "Retry-After": 1 })
    .end(JSON.stringify(refusalBody(message)));
};

/** Resolves once the API answers. If the runtime cannot start, the API still does, and /status says why. */
export async function createServer(options: ServerOptions = {}): Promise<Server> {
  const { system = DEFAULTS.system, runtime = DEFAULTS.runtime, meta = false } = options;
  const clock = options.clock ? withMonotonic(options.clock) : systemClock;
  const syslog = new SyslogLog(options.log ?? silent, clock);
  const { log } = syslog;
  const data = resolve(options.data ?? DEFAULTS.data);
  const site = { sipHost: options.sipHost ?? DEFAULTS.sipHost, sipPort: options.sipPort ?? DEFAULTS.sipPort };
  const extensions = (options.extensions ?? []).map(moduleUrl);
  const host = new RuntimeHost({ runtime, data, system, extensions, log, clock });
  /** In the order that they were made, and undone in the opposite order. */
  const parts: (() => Promise<unknown>)[] = [() => syslog.stop()];
  const undo = async (drainMilliseconds: number, stopping?: StopOptions) => {
    await host.stop(drainMilliseconds, stopping);
    while (parts.length > 0) await parts.pop()?.();
  };

  try {
    // The runtime's thread loads its modules on another core while this one loads these.
    const [
      { openStore },
      { createApp },
      { Deployer },
      { install },
      { Validator },
      { loadFilters },
      { Monitor },
      { expiryOf },
      { History },
      { CentralLogins },
      { Updates },
    ] = await Promise.all([
      import("../store/open.js"),
      import("../api/app.js"),
      import("../deploy/deployer.js"),
      import("../deploy/install.js"),
      import("../deploy/validator.js"),
      import("../routing/extensions.js"),
      import("../monitor/monitor.js"),
      import("../monitor/conditions.js"),
      import("../history/history.js"),
      import("../access/central/central-logins.js"),
      import("../updates/updates.js"),
    ]);
    const validator = new Validator(await loadFilters(extensions));
    const store = await openStore(data, options.store, log);
    parts.push(() => store.close());
    const cluster = options.store
      ? await (await import("../cluster/cluster.js")).Cluster.join(options.store, system, log)
      : undefined;
    if (cluster) parts.push(() => cluster.leave());
    await host.loaded();
    let app = starting;
    const classes = newMessageClasses();
    const listening = { ...options, classes, host: options.host ?? DEFAULTS.host, port: options.port ?? DEFAULTS.port };
    const { server, url } = await listen(listening, (request, response) => void app(request, response));
    parts.push(() => close(server));

    const password = await install(store, system, site, options.rootPassword, clock.now());
    if (password !== undefined) options.onRootPassword?.(password);
    const deployer = new Deployer({ system, store, host, validator, clock, log });
    parts.push(() => deployer.stop());
    await deployer.start();
    const followSyslog = () => syslog.follow(deployer.active.plan.syslog);
    followSyslog();
    const { tlsCert, tlsKey } = options;
    const expiries: [string, number][] = tlsCert ? [["--tls-cert", expiryOf(readFileSync(tlsCert, "utf8"))]] : [];
    const settings = () => deployer.active.plan.routing.settings.history;
    const history = new History({ data, system, store: options.store, clock, log, settings });
    parts.push(() => history.stop());
    const logins = new Logins(
      () => store.state.root,
      () => clock.now(),
    );
    const central = new CentralLogins(() => store.state.root, logins, clock, system);
    parts.push(() => Promise.resolve(central.close()));
    const updates = new Updates({ system, store, site, deployer, clock, log });
    parts.push(() => updates.stop());
    const monitor = new Monitor({
      system,
      data,
      host,
      deployer,
      clock,
      log,
      expiries,
      sources: [
        () => sharedConditions(store, cluster),
        () => history.conditions(),
        () => central.conditions(),
        () => updates.check(),
        followSyslog,
      ],
    });
    parts.push(() => monitor.stop());
    const services: Services = {
      system,
      data,
      runtime,
      site,
      meta,
      store,
      cluster,
      logins,
      central,
      throttle: new Throttle(() => clock.monotonic()),
      host,
      validator,
      deployer,
      monitor,
      syslog,
      history,
      updates,
      clock,
      log,
    };
    if (cluster && options.store)
      parts.push((await import("./node-duties.js")).startNodeDuties(options.store, cluster, services));
    app = createApp(services, classes);

    let closed: Promise<void> | undefined;
    return {
      url,
      async close(drain = 0, stopping) {
        if (closed) await host.stop(drain, stopping);
        closed ??= undo(drain, stopping);
        await closed;
      },
      async reload() {
        try {
          if (tlsCert && tlsKey) expiries[0] = ["--tls-cert", expiryOf(reloadCertificate(server, tlsCert, tlsKey))];
        } finally {
          await host.reopenFiles();
        }
      },
    };
  } catch (error) {
    // The calls that a restart has just taken up must not be lost to a start that fails.
    await undo(0, { keepCalls: true });
    throw error;
  }
}
