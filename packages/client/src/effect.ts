import { Config, Context, Effect, Layer, Redacted } from "effect";
import { type Berth as Client, connect } from "./berth.ts";
import type { ConnectOptions } from "./core/endpoint.ts";
import { type BerthError, failWith } from "./effect/error.ts";
import { lift } from "./effect/lift.ts";
import type { Effectful } from "./effect/types.ts";

export { BerthError } from "./effect/error.ts";
export type { Effectful } from "./effect/types.ts";

/** The SDK as an Effect service. It has the members of what `connect` gives, lifted as `Effectful` says. */
export class Berth extends Context.Service<Berth, Effectful<Client>>()("berth/Berth") {
  /** All that is still open is closed with the layer. */
  static layer(options: ConnectOptions): Layer.Layer<Berth, BerthError> {
    const open = Effect.catch(Effect.try({ try: () => connect(options), catch: (thrown) => thrown }), failWith);
    const client = Effect.acquireRelease(open, (berth) => Effect.promise(() => berth.close()));
    return Layer.effect(Berth, Effect.map(client, lift));
  }

  /** From the settings BERTH_URL and BERTH_TOKEN. */
  static readonly layerConfig: Layer.Layer<Berth, BerthError | Config.ConfigError> = Layer.unwrap(
    Effect.gen(function* () {
      const url = yield* Config.String("BERTH_URL");
      const token = yield* Config.Redacted("BERTH_TOKEN");
      return Berth.layer({ url, token: Redacted.value(token) });
    }),
  );
}
