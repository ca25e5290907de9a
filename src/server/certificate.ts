/** Replaces the API's certificate while it is in use. */
import { createPrivateKey, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Server } from "node:http";
import { Server as HttpsServer } from "node:https";
import { messageOf } from "../util/failure.js";

/** Returns the new certificate, in PEM. If this throws, the old one stays. */
export function reloadCertificate(server: Server, certificateFile: string, keyFile: string): string {
  try {
    const cert = readFileSync(certificateFile, "utf8");
    const key = readFileSync(keyFile, "utf8");
    // OpenSSL accepts a key of another type than the certificate's, and then fails every handshake.
    if (!new X509Certificate(cert).checkPrivateKey(createPrivateKey(key)))
      throw new Error("the key is not the certificate's");
    if (server instanceof HttpsServer) server.setSecureContext({ cert, key });
    return cert;
  } catch (error) {
    throw new Error(`Cannot use ${certificateFile} and ${keyFile}, so the old certificate stays: ${messageOf(error)}`);
  }
}
