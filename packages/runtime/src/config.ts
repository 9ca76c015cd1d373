import { secretFault } from "@berth/protocol/secret";
import { Predicate } from "effect";
import { LOG_LEVELS, type LogLevel } from "./log.ts";

export interface Config {
  /** The first one signs; all of them verify. With none, every request is refused. */
  readonly secrets: readonly string[];
  /** Why there are no secrets. */
  readonly secretFault?: string;
  /** The origins that may call from a browser; `*` is any. */
  readonly corsOrigins: readonly string[];
  readonly logLevel: LogLevel;
}

/** Reads the settings from a Worker's `env` or a process's environment. */
export function readConfig(env: object): Config {
  const setting = (name: string): string | undefined => {
    const value = Predicate.hasProperty(env, name) ? env[name] : undefined;
    return Predicate.isString(value) ? value : undefined;
  };
  const secret = setting("BERTH_SECRET");
  const previous = setting("BERTH_PREVIOUS_SECRET");
  // `berth dev` serves only loopback, and so takes a secret of any length.
  const isExempt = !!secret && setting("BERTH_DEV") === "1";
  const fault = isExempt ? undefined : secretFault({ BERTH_SECRET: secret, BERTH_PREVIOUS_SECRET: previous });
  return {
    secrets: fault === undefined ? [secret, previous].flatMap((each) => each || []) : [],
    secretFault: fault,
    corsOrigins: (setting("BERTH_CORS_ORIGINS") ?? "*")
      .split(/[\s,]+/)
      .filter((origin) => origin !== "")
      .map((origin) => origin.replace(/\/$/, "").toLowerCase()),
    logLevel: LOG_LEVELS.find((level) => level === setting("BERTH_LOG")) ?? "info",
  };
}
