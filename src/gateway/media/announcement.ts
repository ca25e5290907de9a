/** The flow of a call while it hears an announcement and keys in digits, as early media, before it goes anywhere. */
import type { Features } from "../../media/features.js";
import type { Eventually } from "../../util/async.js";
import type { Timer } from "../../util/clock.js";
import type { CallEvent, Exchange, Flow, IncomingLeg } from "../model.js";
import { keyIn } from "./info-keys.js";
import { LocalUserAgent } from "./local-user-agent.js";
import type { MediaServerSession } from "./media-server.js";

type KeyMethod = "audio" | "info";

/** How a caller's first key came. Some phones send each key both ways. */
export interface Keypad {
  method?: KeyMethod;
}

export class Announcement implements Flow {
  private digits = "";
  private timer: Timer | undefined;
  private isOver = false;

  /** `done` runs in the call's turn, unless the caller has given up. */
  constructor(
    private readonly mediaServer: MediaServerSession,
    private readonly caller: IncomingLeg,
    private readonly features: Features,
    private readonly keypad: Keypad,
    private readonly done: (digits: string) => Eventually<void>,
  ) {}

  on(event: CallEvent): Eventually<void> {
    if (event.type === "routed") return this.start();
    if (event.type === "request") return this.request(event.exchange);
    if (event.type === "ended") this.finish();
  }

  private async start(): Promise<void> {
    const { mediaServer, caller, features } = this;
    await mediaServer.listen((digit) => this.press(digit, "audio"));
    if (!(await mediaServer.openEarly(caller, 183))) return this.finish();
    const played =
      features.announcement.length > 0 ? mediaServer.play(caller, features.announcement) : Promise.resolve();
    void played.then(() => (features.digits > 0 ? this.wait() : this.finish()));
  }

  /** Some phones send their keys by INFO. */
  private request(exchange: Exchange): Eventually<void> {
    const key = keyIn(exchange.request);
    if (key) this.press(key.digit, "info");
    return new LocalUserAgent(this.mediaServer, this.caller).request(exchange);
  }

  private press(digit: string, method: KeyMethod): void {
    const { digits: most, terminators } = this.features;
    if (this.isOver || most === 0) return;
    this.keypad.method ??= method;
    if (this.keypad.method !== method) return;
    this.mediaServer.silence(this.caller);
    if (!terminators.includes(digit)) this.digits += digit;
    if (terminators.includes(digit) || this.digits.length >= most) this.finish();
    else this.wait();
  }

  private wait(): void {
    this.timer?.cancel();
    if (!this.isOver) this.timer = this.caller.call.core.clock.after(this.features.digitTimeout, () => this.finish());
  }

  private finish(): void {
    const { caller } = this;
    this.timer?.cancel();
    if (this.isOver) return;
    this.isOver = true;
    caller.call.emit(() => (caller.state === "setup" ? this.done(this.digits) : undefined));
  }
}
