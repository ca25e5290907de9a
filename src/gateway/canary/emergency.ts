import { isEmergencyNumber } from "../../routing/emergency.js";
import { firstRule } from "../../routing/number-rules.js";
import { compileRemap } from "../../routing/numbers.js";
import type { RoutingPlan } from "../../routing/types.js";
import type { Message } from "../../sip/message.js";
import { numberOf } from "../../sip/uri.js";
import { byName } from "../../util/maps.js";
import { LONGEST_NUMBER } from "../../util/regex.js";
import type { ActiveNap } from "../naps/active-nap.js";
import { targetOf } from "../parameters/emergency.js";
import { calledOf, partyOf } from "../parameters/read.js";

export type EmergencyTest = (invite: Message, nap: ActiveNap | undefined) => boolean;

/** Whether a plan's routing could take an INVITE for an emergency call: by either header, as dialled or as remapped. */
export function emergencyTestOf({ settings, naps }: RoutingPlan): EmergencyTest {
  const routingNaps = byName(naps);
  function remapped(number: string, nap: string): string {
    const { incomingNumberRules: rules, columns } = routingNaps.get(nap) ?? {};
    const ruled = firstRule(rules?.called ?? [], number)?.result ?? number;
    return ruled.length > LONGEST_NUMBER ? ruled : compileRemap(columns?.called_pre_remap ?? "")(ruled);
  }
  return (original, nap) => {
    if (!nap) return false;
    const invite = nap.incoming(original);
    if (/urn:service:sos/i.test(invite.uri + invite.to)) return true;
    const target = targetOf(invite, settings);
    if (!target || settings.emergency_numbers.length === 0) return false;
    const numbers = [numberOf(target), calledOf(invite, partyOf(invite.to), target, settings)];
    return numbers.some((number) =>
      [number, remapped(number, nap.name)].some((each) => isEmergencyNumber(each, settings)),
    );
  };
}
