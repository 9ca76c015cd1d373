// Entry points for tests only. Each is the real one, with its services passed through a module of the test's own.
import { hash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { bundleWorker } from "./bundle.ts";

const ROOT = resolve(import.meta.dirname, "../..");
const CACHE = join(ROOT, "node_modules/.cache/berth-wrapped");

/** The path of a file that holds `text`. It is named by its content, so tests that run at once can share it. */
function fileOf(text: string): string {
  const path = join(CACHE, `${hash("sha1", text)}.js`);
  if (existsSync(path)) return path;
  const temporary = `${path}.${randomUUID()}`;
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(temporary, text);
  renameSync(temporary, path);
  return path;
}

const literal = JSON.stringify;

/** A Worker's entry point. The module `wrapper` exports `wrap(service)`, which changes the service in place. */
export function wrappedWorker(main: string, wrapper: string): string {
  const service = join(dirname(main), "service.ts");
  if (!existsSync(service)) return main;
  return fileOf(`
    import { wrap } from ${literal(wrapper)};
    import { service } from ${literal(service)};
    export * from ${literal(main)};
    export { default } from ${literal(main)};
    wrap(service);`);
}

/** The same for the Deno host. It is bundled, as the package's is, which also makes it start sooner. */
export async function wrappedDenoHost(wrapper: string): Promise<string> {
  const entry = fileOf(`
    import { wrap } from ${literal(wrapper)};
    import { SERVICES } from ${literal(join(ROOT, "apps/deno/src/services.ts"))};
    import ${literal(join(import.meta.dirname, "deno-host.ts"))};
    for (const service of SERVICES) wrap(service);`);
  return fileOf(await bundleWorker(entry));
}
