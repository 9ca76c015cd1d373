import { Context, Effect, Layer, Schema } from "effect";
import { Sql } from "./sql.ts";

export interface Cell<A> {
  get(): A;
  set(value: A): void;
}

const decodeCells = Schema.decodeUnknownSync(Schema.fromJsonString(Schema.Record(Schema.String, Schema.Unknown)));

/** Small durable values, such as counters. However many change in a transaction, they cost one row. */
export class Cells extends Context.Service<
  Cells,
  {
    /** `A` must survive JSON. Make each cell once. */
    make<A>(name: string, schema: Schema.Decoder<A>, initial: A): Cell<A>;
  }
>()("berth/Cells") {
  static readonly layer: Layer.Layer<Cells, never, Sql> = Layer.effect(
    Cells,
    Effect.map(Sql, (sql) => {
      let stored = sql.get<{ body: string }>("SELECT body FROM berth_cells")?.body ?? "{}";
      const values: Record<string, unknown> = { ...decodeCells(stored) };

      const flush = (): void => {
        const [before, body] = [stored, JSON.stringify(values)];
        if (body === before) return;
        sql.run("INSERT OR REPLACE INTO berth_cells VALUES (1, ?)", body);
        stored = body;
        sql.onRollback(() => {
          stored = before;
        });
      };

      const make = <A>(name: string, schema: Schema.Decoder<A>, initial: A): Cell<A> => {
        let current = name in values ? Schema.decodeUnknownSync(schema)(values[name]) : initial;
        return {
          get: () => current,
          set(value) {
            if (value === current) return;
            const [before, saved] = [current, values[name]];
            sql.onRollback(() => {
              current = before;
              values[name] = saved;
            });
            current = value;
            values[name] = value;
            sql.touch();
            sql.beforeCommit(flush);
          },
        };
      };
      return { make };
    }),
  );
}
