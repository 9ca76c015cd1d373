import { Cause, type Layer, Logger } from "effect";

export const LOG_LEVELS = ["info", "warn", "error"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The gateway or a lone service sets this header, and every hop logs it. */
export const REQUEST_ID = "x-request-id";

type Fields = Readonly<Record<string, unknown>>;

/** Writes one line of JSON, which keeps users' text from forging another. Never pass a token or a URL's query. */
export function log(level: LogLevel, message: string, fields: Fields): void {
  console[level](JSON.stringify({ time: new Date().toISOString(), level, message, ...fields }));
}

export function describeDefect(defect: unknown): string {
  return defect instanceof Error ? (defect.stack ?? defect.message) : String(defect);
}

/** Sends `Effect.log` and its kin through `log`. */
export function loggerLayer(fields: Fields): Layer.Layer<never> {
  const logger = Logger.make(({ logLevel, message, cause }) => {
    const level = logLevel === "Warn" ? "warn" : logLevel === "Error" || logLevel === "Fatal" ? "error" : "info";
    const failure = cause.reasons.length > 0 ? Cause.pretty(cause) : undefined;
    log(level, [message].flat().join(" "), { ...fields, failure });
  });
  return Logger.layer([logger]);
}
