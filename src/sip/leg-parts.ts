/** The headers and bodies that make one leg work. No list of a profile passes or strips them. */

const OWN_HEADERS = new Set(
  `accept accept-encoding allow allow-events authentication-info authorization call-id contact cseq event expires from
  info-package max-forwards mime-version min-expires min-se path privacy proxy-authenticate proxy-authentication-info
  proxy-authorization proxy-require rack record-route recv-info refer-sub refer-to replaces require route rseq
  security-client security-server security-verify service-route session-expires subscription-state supported timestamp
  to trunkline-source unsupported via www-authenticate`.split(/\s+/),
);

/** `key` is a long name in lower case. */
export const isOwnHeader = (key: string): boolean => OWN_HEADERS.has(key) || key.startsWith("content-");

/** Session descriptions, the reports of a transfer, and digits. */
const OWN_TYPES = new Set(["application/sdp", "message/sipfrag", "application/dtmf", "application/dtmf-relay"]);

export const isOwnType = (mediaType: string): boolean => OWN_TYPES.has(mediaType);
