import { once } from "node:events";
import { encodeCbor } from "@berth/protocol/codec";
import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import WebSocket from "ws";
import { api, calls, outcomes } from "../../support/contract.ts";
import { expectClear, mutated, runs } from "./support.ts";

const VALID = {
  wait: 0,
  ack: { seq: 1, keep: [1], event: 0 },
  calls: calls(
    [0, "Open", { path: "é.txt", flags: ["PROTOCOL_FILE", "FLAG_MAYBE_CREATE", "PERM_WRITE_BYTES"] }, 1],
    [1, "WriteAt", { data: "aGk=", offset: 70_000 }],
  ),
};
const ENCODINGS = { json: (value) => Buffer.from(JSON.stringify(value)), cbor: encodeCbor };
const hex = (text) => Buffer.from(text, "hex");
const withArgs = (cbor) => Buffer.concat([encodeCbor({ calls: calls([0, "Stat", 0]) }).subarray(0, -1), cbor]);

const AWKWARD = {
  json: [
    "[".repeat(100_000),
    `{"calls":[{"id":1,"on":0,"method":"Stat","args":${"[".repeat(50_000)}${"]".repeat(50_000)}}]}`,
    '{"__proto__":{"calls":1},"constructor":1}',
    '{"calls":[{"id":1,"on":0,"method":"constructor"},{"id":1,"on":0,"method":"Stat","args":{"__proto__":{}}}]}',
    '{"calls":[{"id":1,"on":0,"method":"Stat","args":{"\\ud800":1}},{"id":1e400,"on":-0,"method":"\\udc00"}]}',
  ].map((text) => Buffer.from(text)),
  cbor: [
    // Lengths far past the input, endless items, tags, NaN, undefined, a big integer, odd keys and bad UTF-8.
    ...[
      "9bffffffffffffffff",
      "9a7fffffff",
      "5b7fffffffffffffff",
      "ba7fffffff",
      "9f",
      "bf",
      "5f",
      "c1c1c100",
      "d9d9f7a0",
    ],
    ...["f97e00", "f7", "1bffffffffffffffff", "a10101", "a1695f5f70726f746f5f5fa0", "62c328", "81".repeat(100_000)],
  ].flatMap((item) => [hex(item), withArgs(hex(item))]),
};

const anyValue = fc.jsonValue({ maxDepth: 3 });
const misshapen = fc.oneof(
  fc.dictionary(fc.constantFrom("seq", "ack", "atomic", "close", "oneWay", "lease", "token", "calls"), anyValue),
  fc
    .tuple(fc.constantFrom("id", "on", "method", "as", "args"), anyValue)
    .map(([field, value]) => ({ calls: [{ ...VALID.calls[0], [field]: value }] })),
);
const inputs = (encoding) =>
  fc.oneof(
    fc.uint8Array(),
    mutated(ENCODINGS[encoding](VALID)),
    mutated(ENCODINGS[encoding](VALID)),
    misshapen.map(ENCODINGS[encoding]),
  );

describe.each(["json", "cbor"])("any bytes as a frame in %s", (encoding) => {
  const examples = AWKWARD[encoding].map((body) => [body]);

  it("get an answer or a clear refusal by POST", async () => {
    const volume = await api.fresh("volume");
    const headers = { "content-type": `application/${encoding}` };
    const property = fc.asyncProperty(inputs(encoding), async (body) => {
      expect(
        (await expectClear(await volume.fetch("/rpc", { method: "POST", headers, body }))).includes("INTERNAL"),
      ).toBe(false);
    });
    await fc.assert(property, { ...runs(80), examples });
    expect(outcomes(await volume.rpc(VALID))).toEqual([{}, { actualCount: 2 }]);
  });

  it("get one on a socket, which stays open", async () => {
    const volume = await api.fresh("volume");
    const socket = new WebSocket(`${volume.url.replace("http", "ws")}/rpc`, {
      headers: { authorization: `Bearer ${volume.token}` },
    });
    await once(socket, "open");
    const ask = async (body) => {
      socket.send(encoding === "json" ? Buffer.from(body).toString() : body);
      return Buffer.from((await once(socket, "message"))[0]).toString();
    };
    const property = fc.asyncProperty(
      inputs(encoding),
      async (body) => void expect(await ask(body)).not.toContain("INTERNAL"),
    );
    await fc.assert(property, { ...runs(200), examples });
    expect(await ask(ENCODINGS[encoding](VALID))).toContain("actualCount");
    socket.terminate();
  });
});
