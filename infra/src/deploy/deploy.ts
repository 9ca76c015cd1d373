import { holdsSecret, isPublic, type Plan } from "./plan.ts";
import { WranglerSession } from "./session.ts";

/** Whether the bucket had to be made, or else why that is unknown. */
interface BucketOutcome {
  readonly created?: boolean;
  readonly unchecked?: string;
}

/** One thing that a deployment did, or in a dry run would do. */
export type Step =
  | ({ readonly kind: "bucket"; readonly name: string } & BucketOutcome)
  | {
      readonly kind: "worker";
      readonly name: string;
      readonly bytes: number;
      readonly gzipBytes: number;
      readonly public: boolean;
      readonly secret: boolean;
      readonly binds: readonly string[];
      readonly url?: string;
    };

/** The API's error code for a bucket that does not exist. */
const NO_SUCH_BUCKET = "code: 10006";

function secretsIn({ BERTH_SECRET = "", BERTH_PREVIOUS_SECRET }: NodeJS.ProcessEnv): Record<string, string> {
  // A deploy never deletes a secret, so an old one is retired by writing the current one over it.
  return { BERTH_SECRET, BERTH_PREVIOUS_SECRET: BERTH_PREVIOUS_SECRET || BERTH_SECRET };
}

async function checkLogin(session: WranglerSession): Promise<void> {
  const { ok, stdout, complaint } = await session.run(["whoami", "--json"]);
  if (/"loggedIn":\s*false/.test(stdout + complaint)) {
    throw new Error("you are not logged in to Cloudflare; run `npx wrangler login`, or set CLOUDFLARE_API_TOKEN");
  }
  // A narrow API token may be unable to say who it is, and still deploy to an account that is named.
  if (process.env.CLOUDFLARE_ACCOUNT_ID) return;
  if (!ok) throw new Error(`Cloudflare's login did not work; log in again, or set CLOUDFLARE_ACCOUNT_ID: ${complaint}`);
  const { accounts }: { accounts: { id: string; name: string }[] } = JSON.parse(stdout.slice(stdout.indexOf("{")));
  if (accounts.length > 1) {
    const choices = accounts.map(({ id, name }) => `${id} (${name})`).join(", ");
    throw new Error(`your login has several accounts; set CLOUDFLARE_ACCOUNT_ID to one of ${choices}`);
  }
}

/** A narrow API token may bind a bucket that it cannot look up. Any other fault stops the Worker that binds it. */
async function ensureBucket(session: WranglerSession, name: string): Promise<BucketOutcome> {
  const found = await session.run(["r2", "bucket", "info", name, "--json"]);
  if (found.ok) return { created: false };
  if (!found.complaint.includes(NO_SUCH_BUCKET)) return { unchecked: found.complaint };
  const made = await session.run(["r2", "bucket", "create", name, "--update-config=false"]);
  if (!made.ok) throw new Error(`the bucket ${name} could not be created: ${made.complaint}`);
  return { created: true };
}

/**
 * Carries out a plan, a step at a time, with the environment's secrets, which the caller has checked. It is safe to
 * repeat, also after a failure. A dry run needs no network.
 */
export async function* deploy({ buckets, workers }: Plan, dryRun: boolean): AsyncGenerator<Step> {
  const secrets = dryRun ? undefined : secretsIn(process.env);
  const session = new WranglerSession();
  try {
    if (!dryRun) await checkLogin(session);
    for (const name of buckets) {
      yield { kind: "bucket", name, ...(!dryRun && (await ensureBucket(session, name))) };
    }
    for (const worker of workers) {
      const { name, services = [], r2_buckets = [], routes } = worker.config;
      const secret = holdsSecret(worker);
      const record = await session.deploy(worker, dryRun ? ["--dry-run"] : [], secret ? secrets : undefined);
      if (record.bundle_size === undefined || (!dryRun && !record.version_id)) {
        throw new Error(`Wrangler declined to replace ${name}; see whether it was changed in the dashboard`);
      }
      yield {
        kind: "worker",
        name,
        bytes: record.bundle_size.raw_bytes,
        gzipBytes: record.bundle_size.gzip_bytes,
        public: isPublic(worker),
        secret,
        binds: [...services.map(({ service }) => service), ...r2_buckets.map(({ bucket_name }) => bucket_name)],
        url: routes?.[0] ? `https://${routes[0].pattern}` : record.targets?.[0],
      };
    }
  } finally {
    session.close();
  }
}
