/** What status tells of anchored audio. A leg's packets count once it has ended. */
import type { Measurements } from "../../media/engine.js";
import { Hourly, type Direction } from "../../runtime/traffic.js";
import type { JsonObject, MutableJson } from "../../util/json.js";

const COUNTERS = {
  from_net_nb_packets: "receivedPackets",
  from_net_nb_lost_packets: "lostPackets",
  from_net_nb_duplicate_packets: "duplicatePackets",
  from_net_nb_out_of_seq_packets: "reorderedPackets",
  from_net_nb_other_errors: "refusedPackets",
  to_net_nb_packets: "sentPackets",
} as const;

export type Activity = "file_playbacks" | "file_recordings";

export class AudioStatistics {
  private packets = new Map<string, number>();
  private scores = { ingress: new Hourly(), egress: new Hourly(), jitter: new Hourly() };
  private readonly activities = new Map<`${Direction}_${Activity}`, { now: number; total: number }>();

  add(measured: Measurements, now: number): void {
    for (const [name, key] of Object.entries(COUNTERS)) {
      const count = measured[key];
      if (count !== undefined) this.packets.set(name, (this.packets.get(name) ?? 0) + count);
    }
    if (measured.mosIngress !== undefined) this.scores.ingress.add(measured.mosIngress, now);
    if (measured.mosEgress !== undefined) this.scores.egress.add(measured.mosEgress, now);
    if (measured.jitterMilliseconds !== undefined) this.scores.jitter.add(measured.jitterMilliseconds, now);
  }

  /** Returns the function to call when it is over. */
  begin(direction: Direction, activity: Activity): () => void {
    const counts = this.activities.get(`${direction}_${activity}`) ?? { now: 0, total: 0 };
    this.activities.set(`${direction}_${activity}`, counts);
    counts.now++;
    counts.total++;
    return () => void counts.now--;
  }

  reset(): void {
    this.packets = new Map<string, number>();
    this.scores = { ingress: new Hourly(), egress: new Hourly(), jitter: new Hourly() };
    for (const counts of this.activities.values()) counts.total = 0;
  }

  /** Keys for a NAP's status. A mean is 0 for a period without calls. rtpengine tells nothing of ingress. */
  status(now: number, isEmbedded: boolean): JsonObject {
    const means = (samples: Hourly, suffix: string) =>
      Object.entries(samples.periods(now)).map(
        ([period, { count, total }]) =>
          [`${period}_${suffix}`, count && Math.round((100 * total) / count) / 100] as const,
      );
    const { ingress, egress, jitter } = this.scores;
    const status: MutableJson = {
      rtp_statistics_struct: { from_net_nb_packets: 0, ...Object.fromEntries(this.packets) },
      mos_struct: Object.fromEntries([...(isEmbedded ? means(ingress, "ingress") : []), ...means(egress, "egress")]),
      reset_rtp_stats: "No",
    };
    if (!isEmbedded) return status;
    status.jitter_struct = Object.fromEntries(means(jitter, "ingress_ms"));
    for (const direction of ["incoming", "outgoing"] as const) {
      for (const activity of ["file_playbacks", "file_recordings"] as const) {
        const counts = this.activities.get(`${direction}_${activity}`);
        status[`inst_${direction}_${activity}`] = counts?.now ?? 0;
        status[`total_${direction}_${activity}`] = counts?.total ?? 0;
      }
    }
    return status;
  }
}
