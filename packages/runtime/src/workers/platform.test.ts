import { expect, it } from "vitest";
import { platformOf } from "./platform.ts";

// Local R2 always fills its pages.
it("lists past a page of R2's that is empty but not the last", async () => {
  const list = async ({ cursor }) =>
    cursor === "next"
      ? { objects: [{ key: "a/b" }], truncated: false }
      : { objects: [], truncated: true, cursor: "next" };
  expect(await platformOf({ BUCKET: { list } }).bucket.list("a/")).toEqual(["a/b"]);
});
