import { Effect, Predicate, type Scope, Stream } from "effect";
import { Capabilities } from "../capabilities.ts";
import { type BerthError, failWith } from "./error.ts";
import type { Effectful } from "./types.ts";

type Source = AsyncIterable<unknown> | ReadableStream<unknown>;

const inners = new WeakMap<object, object>();

const isResource = (value: unknown): value is AsyncDisposable =>
  Predicate.hasProperty(value, Symbol.asyncDispose) && !Predicate.hasProperty(value, "next");
const isSource = (value: unknown): value is Source =>
  value instanceof ReadableStream || Predicate.hasProperty(value, Symbol.asyncIterator);
const dispose = async (value: unknown): Promise<void> => (isResource(value) ? value[Symbol.asyncDispose]() : undefined);

function attempt<A>(run: (signal: AbortSignal) => A | PromiseLike<A>): Effect.Effect<A, BerthError> {
  return Effect.catch(Effect.tryPromise({ try: async (signal) => run(signal), catch: (thrown) => thrown }), failWith);
}

function streamOf(source: Source): Stream.Stream<unknown, BerthError> {
  const onError = (thrown: unknown): unknown => thrown;
  const stream =
    source instanceof ReadableStream
      ? Stream.fromReadableStream({ evaluate: () => source, onError })
      : Stream.fromAsyncIterable(source, onError);
  return Stream.catch(stream, (thrown) => Stream.fromEffect(failWith(thrown)));
}

const liftValue = (value: unknown): unknown =>
  isResource(value) || value instanceof Capabilities ? lift(value) : isSource(value) ? streamOf(value) : value;

/** The wait can be interrupted. What it then gets after all, such as a lock, is given back. */
function settle(call: () => unknown): Effect.Effect<unknown, BerthError, Scope.Scope> {
  return Effect.uninterruptibleMask((restore) => {
    const result = (async () => call())();
    return restore(attempt(() => result)).pipe(
      Effect.onInterrupt(() => Effect.sync(() => void result.then(dispose).catch(() => {}))),
      Effect.tap((value) =>
        isResource(value) ? Effect.addFinalizer(() => Effect.promise(() => dispose(value))) : Effect.void,
      ),
      Effect.map(liftValue),
    );
  });
}

/**
 * Whether a method gives a promise or a stream shows only once it is called, and that must wait until the result is
 * run. So the result can be run as either, and its type says which.
 */
function deferred(call: () => unknown): unknown {
  const stream = Stream.unwrap(
    Effect.map(settle(call), (value) => (Stream.isStream(value) ? value : Stream.succeed(value))),
  );
  return Object.assign(settle(call), { [Stream.TypeId]: stream[Stream.TypeId], channel: stream.channel });
}

function memberOf(inner: object, key: string): unknown {
  if (key === "use") {
    return (run: (inner: object, signal: AbortSignal) => unknown) => attempt((signal) => run(inner, signal));
  }
  if (key === "items" && isSource(inner)) return streamOf(inner);
  const member: unknown = Reflect.get(inner, key);
  if (Predicate.isPromiseLike(member)) return attempt(() => member);
  if (typeof member !== "function") return liftValue(member);
  return (...args: unknown[]) => {
    const unwrapped = args.map((arg) => (Predicate.isObject(arg) && inners.get(arg)) || arg);
    return deferred(() => Reflect.apply(member, inner, unwrapped));
  };
}

/** Wraps an object of the promise SDK by what its members give, so a new service or method needs nothing here. */
export function lift<T extends object>(inner: T): Effectful<T> {
  const get = (_: object, key: string | symbol): unknown =>
    typeof key === "symbol" || key === "then" || key in Object.prototype ? Reflect.get({}, key) : memberOf(inner, key);
  const wrapper = new Proxy({}, { get });
  inners.set(wrapper, inner);
  return wrapper as Effectful<T>; // `types.ts` states the rules that `memberOf` follows.
}
