import { expect, it } from "vitest";
import { readConfig } from "./config.ts";

const [LONG, SHORT] = ["é".repeat(16), "x".repeat(31)];

it.each([
  [{ BERTH_SECRET: LONG, BERTH_PREVIOUS_SECRET: "" }, [LONG]],
  [{ BERTH_SECRET: LONG, BERTH_PREVIOUS_SECRET: `${SHORT}x` }, [LONG, `${SHORT}x`]],
  [{ BERTH_SECRET: SHORT, BERTH_DEV: "1" }, [SHORT]],
])("takes the secrets of %o", (env, secrets) => {
  expect(readConfig(env)).toMatchObject({ secrets, secretFault: undefined });
});

it.each([
  [{ BERTH_PREVIOUS_SECRET: LONG, BERTH_DEV: "1" }, "BERTH_SECRET is not set"],
  [{ BERTH_SECRET: SHORT }, "BERTH_SECRET is shorter than 32 bytes"],
  [{ BERTH_SECRET: LONG, BERTH_PREVIOUS_SECRET: SHORT }, "BERTH_PREVIOUS_SECRET is shorter than 32 bytes"],
])("has no secret with %o, and says why", (env, fault) => {
  expect(readConfig(env)).toMatchObject({ secrets: [], secretFault: expect.stringContaining(fault) });
});
