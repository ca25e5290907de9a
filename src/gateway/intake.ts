/** Gives each request that no transaction has to its dialog, to a service, or to admission. */
import type { Message } from "../sip/message.js";
import type { Hop } from "../sip/transport/transport.js";
import type { Admission, Gate } from "./admission.js";
import type { Dispatchers } from "./cluster/dispatchers.js";
import type { Listeners } from "./listeners.js";
import type { Messaging } from "./messaging/service.js";
import type { Core } from "./model.js";
import type { Naps } from "./naps/naps.js";
import type { Service } from "./service.js";
import type { Trials } from "./trials.js";

interface Parts {
  readonly admission: Admission;
  readonly dispatchers: Dispatchers;
  readonly listeners: Listeners;
  readonly messaging: Messaging;
  readonly naps: Naps;
  readonly services: readonly Service[];
  readonly trials: Trials;
}

export class Intake {
  /** Only while the journal of calls is open. Before and after, requests are left for their senders to repeat. */
  isOpen = false;

  constructor(
    private readonly core: Pick<Core, "endpoint" | "legs"> & Pick<Gate, "isClosed">,
    private readonly parts: Parts,
  ) {}

  receive(request: Message, source: Hop): void {
    if (!this.isOpen) return;
    if (request.toTag !== "" && request.method !== "REGISTER") this.receiveInDialog(request, source);
    else if (request.method !== "ACK") this.receiveNew(request, source);
  }

  private receiveInDialog(request: Message, source: Hop): void {
    const leg = this.core.legs.get(request.toTag);
    const dialog = leg?.dialogOf(request);
    if (leg && dialog) {
      source.listener.keep?.(source);
      leg.session.receive(request, source, dialog);
    } else if (request.method !== "ACK" && !this.parts.messaging.receiveInDialog(request, source))
      this.core.endpoint.reject(request, source, 481);
  }

  private receiveNew(request: Message, source: Hop): void {
    const { dispatchers, listeners, services } = this.parts;
    if (listeners.isCurrent(source.listener)) {
      const sender = dispatchers.sourceOf(request, source);
      if (sender && !services.some((service) => service.intercept?.(request, sender))) this.admit(request, sender);
    } else if (listeners.isRetired(source.listener)) this.core.endpoint.reject(request, source, 503);
  }

  private admit(request: Message, source: Hop): void {
    const { admission, naps, trials } = this.parts;
    const nap = naps.napOf(source, request);
    const { canary } = trials;
    const taken = canary && request.method === "INVITE" && !this.core.isClosed && canary.take(request, source, nap);
    if (taken) admission.receive(request, source, taken.nap, canary.core);
    else admission.receive(request, source, nap);
  }
}
