/** The order of the list of registrations, which the pages of several nodes are merged by. */
import type { PhoneRegistration } from "../../schemas/registrations.js";

/** A cursor is the key of a page's last row, so a phone that leaves moves no other. */
export const registrationKey = (phone: Pick<PhoneRegistration, "domain" | "user" | "contact">): string =>
  `${phone.domain}\0${phone.user}\0${phone.contact}`;

export const cursorOf = (key: string): string => Buffer.from(key).toString("base64url");
