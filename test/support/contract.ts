import type { Answer } from "@berth/protocol/frame";
import { inject } from "vitest";
import { Api } from "./api.ts";

/** The server of the host that the contract suite is running against. */
export const api: Api = new Api(inject("server"));

/** Numbers the calls. Each is `[on, method, args, as]`. */
export function calls(...list: [on: number, method: string, args?: unknown, as?: number][]): unknown[] {
  return list.map(([on, method, args, as], index) => ({ id: index + 1, on, method, args, as }));
}

/** Each reply's result, or its status if it failed. */
export function outcomes({ replies, error }: Answer): unknown[] {
  if (error !== undefined) throw new Error(`the frame was refused: ${error.status}: ${error.message}`);
  return replies.map((reply) => ("error" in reply ? reply.error.status : "ok" in reply ? reply.ok : "pending"));
}

export const base64 = (text: string): string => Buffer.from(text).toString("base64");
