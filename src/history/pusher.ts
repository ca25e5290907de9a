/** Posts records to the operator's endpoint. A batch is sent again until it gets a 2xx: at least once. */
import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { CallRecord } from "../../schemas/call-record.js";
import type { HistorySettings } from "../../schemas/gateway-history.js";
import { readIfThere } from "../util/files.js";
import { postJson } from "../util/post.js";
import { parseCallLine } from "./call-line.js";
import { recordOf } from "./call-record.js";
import { readable, type Consumer } from "./drain.js";

const TIMEOUT_MILLISECONDS = 30_000;

export function pusherOf(
  folder: string,
  settings: HistorySettings,
  system: string,
  onDamage: (count: number) => void,
): Consumer {
  const fileOf = (segment: string) => join(folder, `${segment}.v1.sent`);
  const post = (records: CallRecord[]) =>
    postJson(settings.push_url, settings.push_authorization, { records }, AbortSignal.timeout(TIMEOUT_MILLISECONDS));
  return {
    mostLines: settings.push_batch_size,
    position: (segment) => Promise.resolve(Number(readIfThere(fileOf(segment))) || 0),
    async take(lines, segment, position) {
      const records = readable(lines, (line) => recordOf(parseCallLine(line), system), onDamage);
      if (records.length > 0) await post(records);
      await writeFile(fileOf(segment), String(position));
    },
    forget: (segment) => rm(fileOf(segment), { force: true }),
  };
}
