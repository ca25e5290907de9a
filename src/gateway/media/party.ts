/** A leg, as a media engine sees it. */
import { isIP } from "node:net";
import type { HostPortRange } from "../../../schemas/host-port-range.js";
import type { Nap } from "../../../schemas/nap.js";
import type { Party, PortRange } from "../../media/engine.js";
import { senderOf } from "../../sip/transport/transport.js";
import { canonical, splitHostPort } from "../../util/addresses.js";
import { milliseconds } from "../../util/duration.js";
import type { Leg } from "../model.js";

export const rangesOf = ({ port_ranges: names }: Nap, all: readonly HostPortRange[]): readonly HostPortRange[] =>
  names.length === 0 ? all : names.flatMap((name) => all.filter((range) => range.name === name));

export function partyOf({ id, call, nap, hop, profile }: Leg, needsG711: boolean): Party {
  const listener = hop.listener.relay?.local ?? hop.listener;
  const peer = senderOf(hop).address;
  const family = isIP(peer);
  const ranges = rangesOf(nap.settings, call.configuration.plan.portRanges).map((range): PortRange => ({
    address: canonical(range.address || listener.address),
    advertisedAddress:
      (isIP(range.advertised_address) === family && range.advertised_address) ||
      range.address ||
      splitHostPort(listener.sentBy).host,
    first: range.min_port,
    last: range.max_port,
  }));
  const method = nap.settings.sip_cfg.network_address_translation.remote_method_rtp;
  return {
    id,
    address: peer,
    latches: method === "Source Address" || method === "Force Passive Mode",
    latchesIfActive: method === "Parse Direction Attribute",
    listenerAddress: canonical(listener.address),
    interfaceName: nap.settings.rtpengine_interface,
    ranges: ranges.filter(({ address }) => isIP(address) === family),
    srtp: profile.settings.srtp,
    transcodes: profile.settings.transcode_to.map((codec) => codec.toUpperCase()),
    needsG711: needsG711 || profile.settings.dtmf_method === "inband",
    dtmf: profile.settings.dtmf_method,
    coders: profile.settings.coders.map((coder) => ({
      codec: coder.codec.toUpperCase(),
      packetTime: milliseconds(coder.packet_time),
      payloadType: coder.payload_type,
    })),
    allowsT38: profile.settings.fax_mode === "relay",
  };
}
