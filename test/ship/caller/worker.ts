import { type ConnectOptions, connect } from "@berth/client";
import { roundTrip } from "../round-trip.ts";

/** An app's own Worker. It reaches Berth at the `url` that it is sent, or else over its service binding. */
export default {
  async fetch(request: Request, env: { BERTH: ConnectOptions["binding"] }): Promise<Response> {
    const { url, token }: { url?: string; token: string } = await request.json();
    return Response.json(await roundTrip(connect(url ? { url, token } : { binding: env.BERTH, token })));
  },
};
