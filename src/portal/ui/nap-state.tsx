import { get } from "../api.js";
import { useLoad } from "../hooks.js";
import { useSession } from "../session.js";
import { Badge } from "./layout.js";

const TONES = { down: "bad", up: "good", disabled: "plain" } as const;
const POLL_SECONDS = 3;

export interface NapHealth {
  readonly name: string;
  readonly state: keyof typeof TONES;
  /** Absent from a node of an earlier release. */
  readonly polled?: boolean;
  readonly incoming_call_cnt: number;
  readonly outgoing_call_cnt: number;
  readonly incoming_asr_percent?: number;
  readonly outgoing_asr_percent?: number;
}

/** Those that are down come first. */
export async function loadNapHealth(system: string): Promise<NapHealth[]> {
  const { naps } = await get<{ naps: NapHealth[] }>(["status", "naps"], { system });
  const order = Object.keys(TONES);
  return naps.sort((a, b) => order.indexOf(a.state) - order.indexOf(b.state));
}

/** By name. Empty for a configuration that is not active, and undefined while nothing is known. */
export function useNapHealth(configuration: string | undefined): Map<string, NapHealth> | undefined {
  const { system, status } = useSession();
  const active = status?.system.active_configuration;
  const load = async () => {
    if (configuration === undefined || active === undefined) return undefined;
    const naps = configuration === active ? await loadNapHealth(system) : [];
    return new Map(naps.map((nap) => [nap.name, nap]));
  };
  const { value, failure } = useLoad(load, [system, configuration, active], configuration ? POLL_SECONDS : undefined);
  return failure ? undefined : value;
}

/** Green is only for a NAP that is known to answer. */
export function NapState({ nap }: { nap: NapHealth | undefined }) {
  if (!nap) return <Badge tone="plain">not active</Badge>;
  if (nap.state === "up" && nap.polled === false) return <Badge tone="plain">not polled</Badge>;
  return <Badge tone={TONES[nap.state]}>{nap.state}</Badge>;
}
