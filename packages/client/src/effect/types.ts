// The types of `lift.ts`. Each rule here has its twin there.
import type { ArgsOf, MethodName, Protocol, ResultOf } from "@berth/protocol/method";
import type { Effect, Scope, Stream } from "effect";
import type { Capabilities } from "../capabilities.ts";
import type { Handle } from "../core/handle.ts";
import type { BerthError } from "./error.ts";

/** An async generator is disposable too, but is only ever read. */
type IsResource<T> = [T] extends [AsyncIterator<unknown>] ? false : [T] extends [AsyncDisposable] ? true : false;

type StreamOf<T, Otherwise> = [T] extends [ReadableStream<infer Item>]
  ? Stream.Stream<Item, BerthError>
  : [T] extends [AsyncIterable<infer Item>]
    ? Stream.Stream<Item, BerthError>
    : Otherwise;

type Settled<A> = [A] extends [never]
  ? Effect.Effect<never, BerthError>
  : IsResource<A> extends true
    ? Effect.Effect<Effectful<A>, BerthError, Scope.Scope>
    : Effect.Effect<StreamOf<A, A>, BerthError>;

/** What a method gives in place of `R`. */
export type Lifted<R> = [R] extends [PromiseLike<unknown>]
  ? Settled<Awaited<R>>
  : IsResource<R> extends true
    ? Settled<R>
    : StreamOf<R, Settled<R>>;

/** Where a method takes one of the SDK's objects, it takes the wrapped one. */
type Arguments<A> = { [I in keyof A]: IsResource<A[I]> extends true ? A[I] | Effectful<A[I]> : A[I] };

/** Keeps a method's last two overloads. */
type Method<F> = F extends { (...args: infer A1): infer R1; (...args: infer A2): infer R2 }
  ? ((...args: Arguments<A1>) => Lifted<R1>) & ((...args: Arguments<A2>) => Lifted<R2>)
  : never;

type Member<T> = [T] extends [(...args: never) => unknown]
  ? Method<T>
  : [T] extends [PromiseLike<infer A>]
    ? Effect.Effect<A, BerthError>
    : [T] extends [Capabilities]
      ? Effectful<T>
      : IsResource<T> extends true
        ? Effectful<T>
        : StreamOf<T, T>;

/** A mapped type would lose the tie between a method's name and its arguments. */
interface HandleCalls<P extends Protocol> {
  call<M extends MethodName<P>>(
    method: M,
    ...args: Record<never, never> extends ArgsOf<P, M> ? [args?: ArgsOf<P, M>] : [args: ArgsOf<P, M>]
  ): Effect.Effect<ResultOf<P, M>, BerthError>;
}

type Members<T> = { readonly [K in keyof T as K extends "then" | symbol ? never : K]: Member<T[K]> };

/**
 * An object of the promise SDK, with the same members. A promise is an Effect, an async iterable or a readable stream
 * is a Stream, and whatever must be closed is acquired in a Scope.
 */
export type Effectful<T> = (T extends Handle<infer P> ? Omit<Members<T>, "call"> & HandleCalls<P> : Members<T>) & {
  /** Runs promise code on the object itself. `signal` aborts when the Effect is interrupted. */
  use<A>(run: (inner: T, signal: AbortSignal) => PromiseLike<A>): Effect.Effect<A, BerthError>;
} & (T extends AsyncIterable<infer Item> ? { readonly items: Stream.Stream<Item, BerthError> } : unknown);
