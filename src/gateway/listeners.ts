/** Opens and closes listeners as plans come and go. */
import type { ListenerPlan } from "../runtime/plan.js";
import {
  bindingKey,
  type Binding,
  type Listener,
  type ListenerSettings,
  type Network,
  type Receiver,
} from "../sip/transport/transport.js";
import { canonical, joinHostPort, splitHostPort } from "../util/addresses.js";
import { milliseconds } from "../util/duration.js";
import { codeOf, messageOf } from "../util/failure.js";

function settingsOf({ server, stack, tls }: ListenerPlan): ListenerSettings {
  const { host, port = server.port } = splitHostPort(server.advertised_address || server.address);
  return {
    name: server.name,
    sentBy: joinHostPort(host, port),
    longestMessage: stack.maximum_message_size,
    mostConnections: stack.maximum_connections,
    mostConnectionsPerAddress: stack.maximum_connections_per_address,
    messageTimeout: milliseconds(stack.message_timeout),
    tls: tls && {
      certificate: tls.certificate,
      key: tls.key,
      authorities: tls.authorities,
      verifiesServer: tls.profile.verify_server,
      requiresClientCertificate: tls.profile.require_client_certificate,
      minimumVersion: tls.profile.minimum_version,
    },
  };
}

export interface PreparedListeners {
  readonly byName: ReadonlyMap<string, Listener>;
  commit(): void;
  discard(): Promise<void>;
}

export class Listeners {
  private readonly open = new Map<string, Listener>();
  private current = new Set<Listener>();
  /** Open, but not in the active plan. Each stays until the last call that uses it is over. */
  private retired = new Set<Listener>();

  constructor(
    private readonly network: Network,
    private readonly receiver: Receiver,
  ) {}

  find(key: string): Listener | undefined {
    return this.open.get(key);
  }

  /** In the active plan, as against only prepared, or retired. */
  isCurrent(listener: Listener): boolean {
    return this.current.has(listener);
  }

  isRetired(listener: Listener): boolean {
    return this.retired.has(listener);
  }

  get inForce(): Listener[] {
    return [...this.current];
  }

  get hasRetired(): boolean {
    return this.retired.size > 0;
  }

  /** A listener whose transport, address and port stay the same is kept open, with its connections. */
  async prepare(plans: readonly ListenerPlan[]): Promise<PreparedListeners> {
    const wanted = new Map<Listener, ListenerSettings>();
    const added: Listener[] = [];
    const discard = async () => void (await Promise.all(added.map((listener) => listener.close())));
    try {
      for (const plan of plans) {
        const binding = {
          transport: plan.server.transport,
          address: canonical(plan.server.address),
          port: plan.server.port,
        };
        const known = this.open.get(bindingKey(binding));
        const listener = known ?? (await this.listen(binding, settingsOf(plan)));
        if (!known) added.push(listener);
        wanted.set(listener, settingsOf(plan));
      }
    } catch (error) {
      await discard();
      throw error;
    }
    const commit = () => {
      for (const [listener, settings] of wanted) {
        listener.configure(settings);
        this.open.set(bindingKey(listener), listener);
      }
      this.current = new Set(wanted.keys());
      this.retired = new Set([...this.open.values()].filter((listener) => !wanted.has(listener)));
    };
    return { byName: new Map([...wanted].map(([listener, { name }]) => [name, listener])), commit, discard };
  }

  /** Closes the retired listeners that are not among `used`. */
  async sweep(used: ReadonlySet<Listener>): Promise<void> {
    const idle = [...this.retired].filter((listener) => !used.has(listener));
    for (const listener of idle) {
      this.retired.delete(listener);
      this.open.delete(bindingKey(listener));
    }
    await Promise.all(idle.map((listener) => listener.close()));
  }

  close(): Promise<void> {
    this.retired = new Set(this.open.values());
    return this.sweep(new Set());
  }

  private listen(binding: Binding, settings: ListenerSettings): Promise<Listener> {
    return this.network.listen(binding, settings, this.receiver).catch((error: unknown) => {
      const own = [...this.open.values()].find(
        ({ port, transport }) => port === binding.port && (transport === "UDP") === (binding.transport === "UDP"),
      );
      const reasons = new Map([
        [
          "EADDRINUSE",
          own
            ? `"${own.settings.name}" still has the port; first activate a configuration without it`
            : "the port is in use",
        ],
        ["EADDRNOTAVAIL", "this machine has no such address"],
        ["EACCES", "the system does not allow it"],
      ]);
      const place = `${binding.transport} ${joinHostPort(binding.address, binding.port)}`;
      throw new Error(
        `"${settings.name}" cannot listen on ${place}: ${reasons.get(codeOf(error)) ?? messageOf(error)}`,
      );
    });
  }
}
