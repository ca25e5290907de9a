const MOST_BYTES = 32_768;
const MOST_LINES = 200;

/** What a script prints for one call. */
export class Output {
  private chunks: Buffer[] = [];
  private length = 0;

  add(bytes: Buffer): void {
    if (this.length < MOST_BYTES) this.chunks.push(Buffer.from(bytes.subarray(0, MOST_BYTES - this.length)));
    this.length += bytes.length;
  }

  take(): string[] {
    if (this.length === 0) return [];
    const lines = Buffer.concat(this.chunks).toString().replace(/\n$/, "").split("\n");
    const isCut = this.length > MOST_BYTES || lines.length > MOST_LINES;
    this.chunks = [];
    this.length = 0;
    return isCut ? [...lines.slice(0, MOST_LINES), "(further output is left out)"] : lines;
  }
}
