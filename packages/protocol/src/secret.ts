import { toUtf8 } from "./text.ts";

/** RFC 7518 section 3.2 asks for an HS256 key as long as the hash: any token lets a shorter one be guessed offline. */
const SECRET_BYTES = 32;
const ADVICE = "make one with `openssl rand -hex 32`, and keep it";

export interface Secrets {
  readonly BERTH_SECRET?: string;
  readonly BERTH_PREVIOUS_SECRET?: string;
}

/** Why no deployment, on either host, may have these secrets. */
export function secretFault(secrets: Secrets): string | undefined {
  if (!secrets.BERTH_SECRET) return `BERTH_SECRET is not set; ${ADVICE}`;
  const isShort = (secret: string | undefined): boolean => !!secret && toUtf8(secret).length < SECRET_BYTES;
  if (isShort(secrets.BERTH_SECRET)) return `BERTH_SECRET is shorter than ${SECRET_BYTES} bytes; ${ADVICE}`;
  if (!isShort(secrets.BERTH_PREVIOUS_SECRET)) return undefined;
  return `BERTH_PREVIOUS_SECRET is shorter than ${SECRET_BYTES} bytes; unset it`;
}
