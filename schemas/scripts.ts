/** What Ruby scripts add to the gateway element. */
import { duration, flag, group, secret, texts } from "./kit.js";

export const scriptSettings = {
  vendor_script_values: flag(
    "Give scripts the values of a Tmedia or ProSBC where those differ: contacts, sip_header, uui and others.",
  ),
  script_timeout: duration(
    "A Ruby script that takes longer than this over a call is stopped, and the call fails.",
    "400 milliseconds",
    "100 milliseconds",
    "5 seconds",
  ),
  http_query: group("The HTTP services that a Ruby script may ask.", {
    allowed_urls: texts("url", "A script may ask each of these, and any path below it.", { maxItems: 32 }),
    authorization: secret("Value of the Authorization header for all of them, unless the script gives one.", [
      "http_query.allowed_urls",
    ]),
    timeout: duration("How long a service has to answer.", "1 second", "10 milliseconds", "30 seconds"),
  }),
};
