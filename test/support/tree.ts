import { configurationType } from "../../schemas/tree.js";
import { compile } from "../../src/deploy/compile.js";
import { DEFAULT_SITE, editorOf } from "../../src/deploy/install.js";
import { Validator } from "../../src/deploy/validator.js";
import { Draft, emptyState } from "../../src/tree/draft.js";
import { renderElement } from "../../src/tree/render.js";
import { complete } from "../../src/tree/values.js";
import { simulationSchema } from "../../schemas/route-test.js";

/** A NAP on loopback that is not polled. */
export function napAt(port, sip = {}, more = {}) {
  return { sip_cfg: { proxy_address: "127.0.0.1", proxy_port: port, poll_remote_proxy: false, ...sip }, ...more };
}

/** With these settings of the gateway and of each calling NAP, a busy machine delays calls and has none refused. */
export const PATIENT_GATEWAY = { gateways: { gateway: { overload_delay: "1 minute" } } };
export const PATIENT_NAP = {
  call_rate_limiting: { processing_delay_low_threshold: "1 minute", processing_delay_high_threshold: "1 minute" },
};

/** A configuration made from request bodies: the first creates it, and each other is merged in. No server is involved. */
export function configurationOf(...bodies) {
  const draft = new Draft(emptyState);
  const editor = editorOf(draft, DEFAULT_SITE);
  const path = editor.create(["configurations"], {}, "lab");
  for (const body of bodies) editor.update(path, body);
  editor.finish("The test's configuration");
  const blobs = (hash) => draft.blobs.get(hash) ?? Buffer.alloc(0);
  return { element: draft.get(path), blobs };
}

export const exportOf = ({ element, blobs }) =>
  renderElement(element, configurationType, { recursive: true, meta: false, blobs, canRead: () => true });

/** Throws if the configuration is not valid. */
export function planOf(bodies, filters = []) {
  const { element, blobs } = configurationOf(...bodies);
  const { plan, compilation } = compile(element, blobs, filters);
  if (compilation.errors.count > 0) throw new Error(compilation.errors.list()[0].message);
  return plan;
}

export const THREE_NAPS = { naps: { pbx: napAt(6001), carrier: napAt(6002), backup: napAt(6003) } };

/** Errors and warnings, as their messages. */
export async function faultsOf(...bodies) {
  const { element, blobs } = configurationOf(THREE_NAPS, ...bodies);
  const { errors, warnings } = await new Validator([]).prove(element, blobs);
  return { errors: errors.map((fault) => fault.message), warnings: warnings.map((fault) => fault.message) };
}

/** Returns a function that simulates a call from pbx, given a called number or call_params, and the rest of the request. */
export function simulatorOf(body, filters = []) {
  const { element, blobs } = configurationOf(THREE_NAPS, body);
  const validator = new Validator(filters);
  return (call, more = {}) => {
    const call_params = { nap: "pbx", ...(typeof call === "string" ? { called: call } : call) };
    return validator.simulate(element, blobs, complete(simulationSchema, { call_params, ...more }));
  };
}
