/** Writes what parties say to WAV files, a channel each. The header is kept true, so a crash loses only the end. */
import { mkdir, open, type FileHandle } from "node:fs/promises";
import { dirname } from "node:path";
import { Serial } from "../../util/async.js";
import { codeOf, messageOf } from "../../util/failure.js";
import { PRIVATE } from "../../util/files.js";
import { FRAME_SAMPLES } from "../g711.js";
import { WAV_HEADER_BYTES, wavHeader } from "../wav.js";
import { Playout } from "./playout.js";
import type { Terminal } from "./terminal.js";
import type { Ticking } from "./ticker.js";

const DELAY_FRAMES = 10;
const MOST_FRAMES = 150;
const FRAMES_PER_WRITE = 100;
/** Half an hour, so that any file can be fetched in one reply. */
const WRITES_PER_FILE = 900;
const MOST_WAITING_WRITES = 30;

/** A crash may have come between some audio and the header that counts it. False if there is no such file. */
async function mendHeader(path: string, channels: number): Promise<boolean> {
  const handle = await open(path, "r+").catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
  if (!handle) return false;
  try {
    const size = Math.max(0, (await handle.stat()).size - WAV_HEADER_BYTES);
    await handle.write(wavHeader(channels, size - (size % (2 * channels))), 0, WAV_HEADER_BYTES, 0);
  } finally {
    await handle.close();
  }
  return true;
}

type Source = Pick<Terminal, "taps">;

export class Recorder implements Ticking {
  private readonly channels: readonly { terminal: Source; playout: Playout }[];
  private readonly voice = new Int16Array(FRAME_SAMPLES);
  private readonly disk = new Serial();
  private block: Buffer;
  private filled = 0;
  private waiting = 0;
  private writes = 0;
  /** The number of the last file. */
  private part = 0;
  private file: { handle: FileHandle; size: number } | undefined;
  private hasFailed = false;

  /** Files are `path`-1.wav, `path`-2.wav and so on. */
  constructor(
    terminals: readonly Source[],
    private readonly path: string,
    private readonly onFailure: (reason: string) => void,
  ) {
    this.channels = terminals.map((terminal) => ({ terminal, playout: new Playout(DELAY_FRAMES, MOST_FRAMES) }));
    for (const { terminal, playout } of this.channels) terminal.taps.add(playout);
    this.block = Buffer.alloc(2 * FRAME_SAMPLES * FRAMES_PER_WRITE * terminals.length);
  }

  /** Goes on after the files that an earlier process wrote. */
  resume(): void {
    void this.disk.run(() => this.skipWritten()).catch((error: unknown) => this.fail(messageOf(error)));
  }

  tick(): void {
    const { channels, voice, block, filled } = this;
    channels.forEach(({ playout }, channel) => {
      playout.read(voice);
      for (let at = 0; at < FRAME_SAMPLES; at++)
        block.writeInt16LE(voice[at] ?? 0, filled + 2 * (at * channels.length + channel));
    });
    this.filled += 2 * FRAME_SAMPLES * channels.length;
    if (this.filled === block.length) this.flush();
  }

  /** Resolves once all is written. */
  finish(): Promise<void> {
    for (const { terminal, playout } of this.channels) terminal.taps.delete(playout);
    while (this.channels.some(({ playout }) => !playout.isEmpty)) this.tick();
    if (this.filled > 0) this.flush();
    return this.disk.run(() => this.closeFile()).catch((error: unknown) => this.fail(messageOf(error)));
  }

  private flush(): void {
    const audio = this.block.subarray(0, this.filled);
    this.block = Buffer.alloc(this.block.length);
    this.filled = 0;
    if (this.waiting >= MOST_WAITING_WRITES) this.fail("the disk is too slow");
    if (this.hasFailed) return;
    this.waiting++;
    void this.disk
      .run(() => this.write(audio))
      .catch((error: unknown) => this.fail(messageOf(error)))
      .finally(() => this.waiting--);
  }

  private async write(audio: Buffer): Promise<void> {
    if (!this.file) {
      await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
      // An earlier process may have left files beyond one that was deleted.
      await this.skipWritten();
      this.file = { handle: await open(`${this.path}-${++this.part}.wav`, "wx", PRIVATE), size: 0 };
    }
    const { file } = this;
    const { bytesWritten } = await file.handle.write(audio, 0, audio.length, WAV_HEADER_BYTES + file.size);
    if (bytesWritten < audio.length) throw new Error("the disk is full");
    file.size += audio.length;
    await file.handle.write(wavHeader(this.channels.length, file.size), 0, WAV_HEADER_BYTES, 0);
    if (++this.writes % WRITES_PER_FILE === 0) await this.closeFile();
  }

  private async skipWritten(): Promise<void> {
    while (await mendHeader(`${this.path}-${this.part + 1}.wav`, this.channels.length)) this.part++;
  }

  private async closeFile(): Promise<void> {
    const { file } = this;
    this.file = undefined;
    await file?.handle.close();
  }

  private fail(reason: string): void {
    if (!this.hasFailed) this.onFailure(reason);
    this.hasFailed = true;
  }
}
