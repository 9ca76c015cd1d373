import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { type GatewayPlatform, serveGateway } from "@berth/gateway";
import { randomId } from "@berth/protocol/text";
import { describeDefect, log, problem, REQUEST_ID } from "@berth/runtime";
import { upgrading } from "./adapters/sockets.ts";
import { openDatabase } from "./adapters/sql.ts";
import { Registry } from "./registry.ts";
import { SERVICES } from "./services.ts";
import { readSettings, type Settings, StartError } from "./settings.ts";

/** How long SIGTERM waits for requests in flight. Clients resend what is cut off then. */
const DRAIN_MS = 10_000;
/** Started by a program that announces the server itself, and whose death closes standard input. */
const isAttached = Deno.args.includes("--attached");
const RESTARTING = {
  status: "UNAVAILABLE",
  reason: "SERVICE_UNAVAILABLE",
  message: "the server is stopping; try again",
} as const;

/** The index stays locked for as long as this process lives, which is what keeps a second one out. */
function claimDirectory(directory: string): DatabaseSync {
  try {
    Deno.mkdirSync(directory, { recursive: true, mode: 0o700 });
    const index = openDatabase(join(directory, "index.sqlite"));
    index.exec("BEGIN EXCLUSIVE; COMMIT");
    return index;
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    if (/locked|busy/i.test(cause)) {
      throw new StartError(`another Berth is using ${directory}; stop it, or set BERTH_STATE_DIR to another directory`);
    }
    throw new StartError(`cannot write to ${directory} (${cause}); set BERTH_STATE_DIR to a writable directory`);
  }
}

/** Behind a proxy that ends TLS, the links in an answer must begin as the client's own URL did. */
function asSent(request: Request): Request {
  const isSecure = request.headers.get("x-forwarded-proto")?.split(",")[0]?.trim() === "https";
  return isSecure ? new Request(request.url.replace(/^http:/, "https:"), request) : request;
}

async function answer(request: Request, gateway: GatewayPlatform): Promise<Response> {
  if (!request.headers.has("upgrade")) return serveGateway(asSent(request), gateway);
  const [id, headers] = [randomId(), new Headers(request.headers)];
  headers.set(REQUEST_ID, id);
  upgrading.set(id, request);
  try {
    return await serveGateway(
      new Request(request.url, { method: request.method, headers, body: request.body }),
      gateway,
    );
  } finally {
    upgrading.delete(id);
  }
}

/** Gives the function that turns new requests away and waits for those in flight. */
function listen({ hostname, port }: Settings, gateway: GatewayPlatform): () => Promise<void> {
  const onListen = (): unknown =>
    isAttached ||
    console.log(`Berth is listening on http://${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}`);
  // A body that breaks off has been logged by whoever broke it off.
  const onError = (): Response => new Response(null, { status: 500 });
  const inFlight = new Set<Promise<unknown>>();
  let isStopping = false;
  const handle = (request: Request, { completed }: Deno.ServeHandlerInfo): Response | Promise<Response> => {
    if (isStopping) return problem(RESTARTING, { "access-control-allow-origin": "*", connection: "close" });
    const done: Promise<unknown> = completed.catch(() => {}).then(() => inFlight.delete(done));
    inFlight.add(done);
    return answer(request, gateway);
  };
  try {
    const server = Deno.serve({ hostname, port, onListen, onError }, handle);
    return async () => {
      isStopping = true;
      await Promise.all(inFlight);
      // Only now, because it cuts off a body that is still arriving.
      await server.shutdown();
    };
  } catch (error) {
    if (error instanceof Deno.errors.AddrInUse)
      throw new StartError(`port ${port} is taken; stop what uses it, or set BERTH_PORT`);
    throw new StartError(
      `cannot listen on ${hostname}:${port} (${error instanceof Error ? error.message : error}); check BERTH_HOST`,
    );
  }
}

function start(): Registry {
  const settings = readSettings();
  const index = claimDirectory(settings.directory);
  const registry = new Registry(settings.directory, index, settings.config, SERVICES);
  const services = SERVICES.map((service) => [
    service.name,
    { fetch: (request: Request) => registry.serve(service, request) },
  ]);
  const stopServing = listen(settings, { config: settings.config, services: Object.fromEntries(services) });

  const stop = async (): Promise<never> => {
    const deadline = new Promise((resolve) => setTimeout(resolve, DRAIN_MS));
    await Promise.race([Promise.all([stopServing(), registry.drain()]), deadline]);
    registry.close();
    index.close();
    Deno.exit(0);
  };
  const signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  const asked = new Promise<void>((resolve) => {
    for (const signal of signals) Deno.addSignalListener(signal, resolve);
    if (isAttached) void Deno.stdin.readable.pipeTo(new WritableStream()).then(resolve, resolve);
  });
  void asked.then(stop);
  return registry;
}

/** Serves until a signal comes. If it cannot start, it prints one line and exits. */
export function runHost(): Registry {
  // One object's fault must not take the others down with the process.
  const survive = (event: Event, defect: unknown): void => {
    event.preventDefault();
    log("error", "uncaught", { defect: describeDefect(defect) });
  };
  try {
    const registry = start();
    addEventListener("error", (event) => survive(event, event.error));
    addEventListener("unhandledrejection", (event) => survive(event, event.reason));
    return registry;
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    console.error(`berth: ${error.message}`);
    return Deno.exit(1);
  }
}
