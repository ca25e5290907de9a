import type { Application } from "../live/call-control.js";
import { ControlService } from "./control/service.js";
import { HistoryService } from "./history/service.js";
import { EnumService } from "./look-ups/enum.js";
import { HttpRoutingService } from "./look-ups/http.js";
import { HttpQueryService } from "./look-ups/http-query.js";
import { LdapService } from "./look-ups/ldap.js";
import { RegistryService } from "./look-ups/registry.js";
import { ControlledAudio } from "./media/controlled-audio.js";
import { MediaService } from "./media/service.js";
import type { Core } from "./model.js";
import { QualityService } from "./quality/service.js";
import { RadiusService } from "./records/radius.js";
import { Records } from "./records/records.js";
import { RefusedPasswords } from "./refusals/passwords.js";
import type { Service } from "./service.js";
import { ReturnedIdentities } from "./stir/returned.js";
import { SigningService } from "./stir/signing.js";
import { VerificationService } from "./stir/verification.js";
import { HepSender } from "./traces/hep.js";
import { callStatistics } from "./traces/statistics.js";
import { Tracer } from "./traces/tracer.js";

/**
 * In the order that their behaviours see events: traces miss nothing, and records get the media's figures. They are
 * made before there is a plan, so none may read `core.configuration` yet.
 */
export function createServices(
  core: Core & { readonly isClosed: boolean },
  applications: readonly Application[],
): Service[] {
  const media = new MediaService(core);
  const control = new ControlService(core, new ControlledAudio(media), applications);
  const radius = new RadiusService(core);
  return [
    new Tracer(core),
    new HepSender(core),
    callStatistics(),
    new RefusedPasswords(),
    new VerificationService(core),
    // Before signing, which leaves a signed call alone.
    new ReturnedIdentities(),
    new SigningService(core),
    // It stops before the media, so that it does not take the end of the media thread for that of its prompts.
    control,
    media,
    new QualityService(core, media.operations.test_call),
    { behaviours: [control.handOver] },
    new HttpRoutingService(core),
    new HttpQueryService(core),
    new EnumService(core),
    new LdapService(core),
    new RegistryService(core),
    // Before the records, which let go of a leg's rates.
    new HistoryService(core),
    new Records(core, radius.client),
    // It stops last, so that the last records can still be sent.
    radius,
  ];
}
