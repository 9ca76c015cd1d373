import type { Claims } from "@berth/client";
import { randomId, toUtf8 } from "@berth/protocol/text";
import { SignJWT } from "jose";

/** Signs a token as an app's backend would. */
export function mint(secret: string, claims: Omit<Claims, "exp" | "jti">, seconds: number): Promise<string> {
  const payload = { ...claims, exp: Math.ceil(Date.now() / 1000 + seconds), jti: randomId() };
  return new SignJWT(payload).setProtectedHeader({ alg: "HS256", typ: "JWT" }).sign(toUtf8(secret));
}

/** It is long-lived because what it derives cannot outlive it. */
export const operatorKey = (secret: string): Promise<string> =>
  mint(secret, { res: "*", rights: ["r", "w", "x", "ADMIN"] }, 366 * 86_400);
