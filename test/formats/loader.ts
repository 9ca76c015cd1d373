// Runs inside workerd, in place of the services, and only fills their storage.
import type { Address, Service } from "@berth/runtime";

export const LOAD_HEADER = "test-load";
/** Where the request's body goes: as SQL into an object, or as bytes into the bucket. */
export type Load = Address | { readonly key: string };

export function wrap(service: Service): void {
  service.fetch = async (request, { objects, bucket }) => {
    const load: Load = JSON.parse(request.headers.get(LOAD_HEADER) ?? "");
    if ("kind" in load) return objects.fetch(load, request);
    await bucket.put(load.key, new Uint8Array(await request.arrayBuffer()));
    return new Response();
  };
  for (const kind of service.objects) {
    kind.start = ({ sql }) => ({
      async fetch(request) {
        for (const statement of (await request.text()).trim().split("\n")) sql.exec(statement, []);
        return new Response();
      },
      message: () => undefined,
      closed() {},
      async alarm() {},
    });
  }
}
