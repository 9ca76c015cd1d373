// The real Wrangler against a mock of Cloudflare's API. Nothing here reaches an account.
import { findWorkers } from "@berth/infra/workers";
import { describe, expect, it } from "vitest";
import { berth } from "../support/cli.ts";
import { COMPILE_CACHE, temporaryFolder } from "./dev-server.ts";
import { MockCloudflare } from "./mock-cloudflare.ts";

const WORKERS = findWorkers();
const SECRET = "a first $SECRET, with 'quotes' # and a comment";
const NEXT_SECRET = "the-secret-after-rotation-0123456789";

async function account() {
  const [home, cloudflare] = [temporaryFolder(), new MockCloudflare()];
  const base = { ...(await cloudflare.start(home.path)), ...COMPILE_CACHE, BERTH_SECRET: SECRET };
  return {
    cloudflare,
    deploy: (args, env = {}) => berth(["deploy", ...args], { cwd: home.path, env: { ...base, ...env } }),
    valuesOf: (name, type) =>
      Object.fromEntries(
        cloudflare.scripts.get(name).bindings.flatMap((b) => (b.type === type ? [[b.name, b.text]] : [])),
      ),
    [Symbol.asyncDispose]: () => cloudflare[Symbol.asyncDispose]().then(home[Symbol.dispose]),
  };
}

describe("berth deploy", { timeout: 600_000 }, () => {
  it("bundles every Worker in a dry run, with no secret, login or API", async () => {
    await using mock = await account();
    const nothing = { BERTH_SECRET: undefined, CLOUDFLARE_API_TOKEN: undefined };
    const { code, stdout, stderr } = await mock.deploy(["--dry-run"], nothing);
    expect([code, stderr, mock.cloudflare.requests]).toEqual([0, "", 0]);
    for (const { app, config } of WORKERS) {
      const reach = app === "gateway" ? "public" : "private; with the secret";
      expect(stdout).toMatch(new RegExp(`\\. deploy ${config.name}: [\\d.]+ .iB \\([\\d.]+ .iB gzipped\\); ${reach}`));
      for (const { bucket_name } of config.r2_buckets ?? [])
        expect(stdout).toContain(`create the bucket ${bucket_name}`);
    }
  });

  it("deploys an environment in order, goes on after a failure, and rotates the secret", async () => {
    await using mock = await account();
    const { cloudflare, valuesOf } = mock;
    const deploy = (args, env) => mock.deploy(["--env", "staging", ...args], env);
    const services = WORKERS.slice(1).map(({ config }) => `${config.name}-staging`);

    cloudflare.failing = "berth-gateway-staging";
    const failed = await deploy([]);
    expect([failed.code, failed.stderr]).toEqual([
      1,
      expect.stringMatching(/^berth: berth-gateway-staging: .*refuses.*\n$/),
    ]);
    for (const name of services) {
      expect(valuesOf(name, "secret_text")).toEqual({ BERTH_SECRET: SECRET, BERTH_PREVIOUS_SECRET: SECRET });
    }

    cloudflare.failing = undefined;
    cloudflare.hidesBuckets = true;
    const rotating = { BERTH_SECRET: NEXT_SECRET, BERTH_PREVIOUS_SECRET: SECRET };
    const again = await deploy(["--json"], { ...rotating, BERTH_CORS_ORIGINS: "https://app.example" });
    expect([again.code, again.stderr]).toEqual([0, ""]);
    expect(JSON.parse(again.stdout).url).toBe("https://berth-gateway-staging.mock.workers.dev");
    expect(JSON.parse(again.stdout).steps[0]).toEqual({
      kind: "bucket",
      name: "berth-blobs-staging",
      unchecked: expect.stringContaining("hides its buckets"),
    });
    expect([...cloudflare.scripts.keys()].sort()).toEqual([...services, "berth-gateway-staging"].sort());
    const buckets = WORKERS.flatMap(({ config }) => config.r2_buckets ?? []);
    expect([...cloudflare.buckets]).toEqual(buckets.map(({ bucket_name }) => `${bucket_name}-staging`));
    for (const [name, { subdomain }] of cloudflare.scripts) {
      const isService = services.includes(name);
      expect(subdomain).toEqual({ enabled: !isService, previews_enabled: false });
      expect(valuesOf(name, "secret_text")).toEqual(isService ? rotating : {});
      expect(valuesOf(name, "plain_text")).toEqual({ BERTH_CORS_ORIGINS: "https://app.example" });
    }
    expect(failed.stdout + again.stdout).not.toContain(SECRET);

    expect((await deploy(["--only", "filesystem"], { BERTH_SECRET: NEXT_SECRET })).code).toBe(0);
    expect(Object.values(valuesOf("berth-filesystem-staging", "secret_text"))).toEqual([NEXT_SECRET, NEXT_SECRET]);
    expect(cloudflare.scripts.get("berth-filesystem-staging").subdomain.enabled).toBe(false);
    expect(cloudflare.unknown).toEqual([]);
  });

  // One binds other services and one a bucket. The rest differ only in name, and alone.test.ts serves each of them.
  const BINDING = WORKERS.filter(({ app }) => app === "filesystem" || app === "blob");
  it.each(BINDING)("deploys $app alone to an empty account", async ({ app, config }) => {
    await using mock = await account();
    const { code, stdout, stderr } = await mock.deploy(["--alone", app]);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toContain(`Berth is deployed at https://${config.name}-alone.mock.workers.dev`);
    expect([...mock.cloudflare.scripts.keys()]).toEqual([`${config.name}-alone`]);
    expect(mock.valuesOf(`${config.name}-alone`, "secret_text").BERTH_SECRET).toBe(SECRET);
  });

  it("says in one line what to do about a missing secret, login or choice of account", async () => {
    await using mock = await account();
    mock.cloudflare.accounts.push({ id: "account-2", name: "Two" });
    for (const [env, advice] of [
      [{ BERTH_SECRET: undefined }, "BERTH_SECRET is not set"],
      [{ BERTH_SECRET: "x".repeat(31) }, "shorter than 32 bytes"],
      [{ CLOUDFLARE_API_TOKEN: undefined }, "wrangler login"],
      [{}, "CLOUDFLARE_ACCOUNT_ID to one of account-1"],
    ]) {
      const stderr = expect.stringMatching(new RegExp(`^berth: .*${advice}.*\n$`));
      expect(await mock.deploy([], env)).toEqual({ code: 1, stdout: "", stderr });
    }
    expect(mock.cloudflare.scripts.size + mock.cloudflare.buckets.size).toBe(0);
  });
});
