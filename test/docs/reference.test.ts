import { RESOURCE_KINDS, RESOURCES } from "@berth/protocol/resource";
import { describe, expect, it } from "vitest";
import { limitsPage, methodPage, statusPage } from "./reference.ts";

describe("the generated pages are current (run `pnpm reference` if not)", () => {
  it.each(RESOURCE_KINDS)("methods of a %s", (kind) =>
    expect(methodPage(kind)).toMatchFileSnapshot(`../../docs/reference/${RESOURCES[kind].collection}.md`),
  );
  it("statuses", () => expect(statusPage()).toMatchFileSnapshot("../../docs/reference/statuses.md"));
  it("limits", async () => await expect(await limitsPage()).toMatchFileSnapshot("../../docs/limits.md"));
});
