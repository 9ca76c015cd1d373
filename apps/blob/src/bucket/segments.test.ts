import { expect, it } from "vitest";
import { inBucket } from "./segments.ts";

it("tries a key again after R2's one second, and then asks the client to come back", async () => {
  const started = Date.now();
  const limited = () => (Date.now() - started < 1000 ? Promise.reject(new Error("429")) : Promise.resolve("stored"));
  const [passing, lasting] = await Promise.allSettled([inBucket(limited), inBucket(() => Promise.reject("down"))]);
  expect(passing).toMatchObject({ value: "stored" });
  expect(lasting).toMatchObject({ reason: { status: "UNAVAILABLE", reason: "SERVICE_UNAVAILABLE" } });
});
