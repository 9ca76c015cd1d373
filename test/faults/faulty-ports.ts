// Runs inside the server under test, between each service and its ports. No part of it is in the product.
import type { Bucket, ObjectKind, Objects, Platform, Service, SqlPort } from "@berth/runtime";
import { Random } from "./random.ts";

/** A request with this header sets the conditions, and is answered with the failures since the last such request. */
export const CONDITIONS_HEADER = "test-conditions";

export interface Conditions {
  readonly seed: number;
  /** The share of calls to the bucket or to an object that fail. */
  readonly rate: number;
  /** A planted defect: a table whose new rows are never stored, or `bucket` for puts that store nothing. */
  readonly plant?: string;
}

let conditions: Conditions = { seed: 0, rate: 0 };
let random = new Random(0);
let failures: Record<string, number> = {};

/** Half of the failures come before the call. The others let it take effect, and lose its answer. */
async function unreliably<A>(what: string, call: () => Promise<A>, discard?: (answer: A) => unknown): Promise<A> {
  if (!random.chance(conditions.rate)) return call();
  const takesEffect = random.chance(0.5);
  if (takesEffect) {
    const answer = await call();
    await discard?.(answer);
  }
  const name = `${what} ${takesEffect ? "answers lost" : "calls failed"}`;
  failures[name] = (failures[name] ?? 0) + 1;
  throw new Error(`injected: ${name}`);
}

function faultyBucket(bucket: Bucket): Bucket {
  return {
    put: (key, bytes) =>
      unreliably("bucket", async () => (conditions.plant === "bucket" ? undefined : bucket.put(key, bytes))),
    get: (key, range) => unreliably("bucket", () => bucket.get(key, range)),
    delete: (keys) => unreliably("bucket", () => bucket.delete(keys)),
    list: (prefix) => unreliably("bucket", () => bucket.list(prefix)),
  };
}

/** An upgrade is spared, because its socket would be left with nobody at the other end. The links cut those. */
function faultyObjects(objects: Objects, caller: string): Objects {
  return {
    fetch(address, request) {
      const call = (): Promise<Response> => objects.fetch(address, request);
      if (request.headers.has("upgrade")) return call();
      return unreliably(`${caller}-to-object`, call, (response) => response.body?.cancel());
    },
  };
}

function faulty<Ports extends Platform>(ports: Ports, caller: string): Ports {
  return { ...ports, bucket: faultyBucket(ports.bucket), objects: faultyObjects(ports.objects, caller) };
}

function forgetful(sql: SqlPort): SqlPort {
  const isForgotten = (query: string): boolean =>
    conditions.plant !== undefined && /^INSERT (?:OR \w+ )?INTO (\w+)/.exec(query)?.[1] === conditions.plant;
  return {
    exec: (query, params) => (isForgotten(query) ? [] : sql.exec(query, params)),
    transaction: (body) => sql.transaction(body),
    erase: () => sql.erase(),
    get rowsRead() {
      return sql.rowsRead;
    },
    get rowsWritten() {
      return sql.rowsWritten;
    },
  };
}

export function wrap(service: Service): void {
  const { fetch } = service;
  service.fetch = async (request, platform) => {
    const given = request.headers.get(CONDITIONS_HEADER);
    if (given === null) return fetch(request, faulty(platform, "front"));
    const answer = Response.json(failures);
    conditions = JSON.parse(given);
    random = new Random(conditions.seed, service.name);
    failures = {};
    return answer;
  };
  for (const kind of service.objects) {
    const start: ObjectKind["start"] = kind.start;
    kind.start = (ports) => start({ ...faulty(ports, "object"), sql: forgetful(ports.sql) });
  }
}
