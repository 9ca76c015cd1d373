import { Predicate } from "effect";
import { LOG_LEVELS, type LogLevel } from "./log.ts";

export interface Config {
  /** The first one signs; all of them verify. With none, every request is refused. */
  readonly secrets: readonly string[];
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
  return {
    secrets: !secret ? [] : previous ? [secret, previous] : [secret],
    corsOrigins: (setting("BERTH_CORS_ORIGINS") ?? "*")
      .split(/[\s,]+/)
      .filter((origin) => origin !== "")
      .map((origin) => origin.replace(/\/$/, "").toLowerCase()),
    logLevel: LOG_LEVELS.find((level) => level === setting("BERTH_LOG")) ?? "info",
  };
}
