/**
 * An application inside the gateway. It answers the calls of routes whose column `application` is echo_digits, and sends
 * each key back to the caller, which shows whether keys cross a trunk in both directions.
 *
 *   trunkline serve --extension examples/extension/echo-digits.js
 */

/** @type {import("trunkline").Application} */
const echoDigits = {
  name: "echo_digits",
  async on(event, control) {
    if (event.type === "leg_started") await control.leg(event.leg).answer();
    if (event.type === "digit") await control.leg(event.leg).sendDigits({ digits: event.digit });
  },
};

/** @type {import("trunkline").Extension} */
export default { applications: [echoDigits] };
