// What two objects must agree on: a store keeps a blob while a volume links it, and lets it go afterwards.
import { check, hasStatus, isSame, type Trial, type Workload } from "../trial.ts";
import { blobContent } from "./blobs.ts";

const KEPT = 3;

interface Link {
  readonly path: string;
  readonly root: string;
  readonly content: Uint8Array;
}

export async function links(trial: Trial): Promise<Workload> {
  const berth = trial.client();
  const [volume, store, random] = [berth.volume(trial.id), berth.blobs(trial.id), trial.random("links")];
  await Promise.all([volume.mkdir("links"), store.usage()]);
  const res = `blobs:${trial.id}`;
  const linked: Link[] = [];
  const unlinked = new Set<string>();
  let made = 0;

  const tryDelete = (root: string): Promise<boolean> =>
    store.delete(root).then(
      () => true,
      (error: unknown) => (hasStatus(error, "UNAVAILABLE") ? false : Promise.reject(error)),
    );

  const inspect = async ({ path, root, content }: Link): Promise<void> => {
    check(!(await tryDelete(root)), `the blob of ${path} could be deleted`);
    const found = await trial.insisting("read of a linked blob", () => volume.readFile(path));
    check(isSame(found, content), `${path} does not read as its blob`);
  };

  const make = async (path: string, content: Uint8Array): Promise<{ root: string }> => {
    if (random.chance(0.5)) {
      await volume.writeFile(path, content);
      return trial.insisting("seal", () => volume.seal(path, { res }));
    }
    const { root } = await store.put(content);
    return trial.insisting("link", () => volume.linkBlob(path, { res, root }));
  };

  const sweep = async (roots: Iterable<string>): Promise<boolean> => {
    for (const root of roots) if (await tryDelete(root)) unlinked.delete(root);
    return unlinked.size === 0;
  };

  const step = async (): Promise<void> => {
    const [path, content] = [`links/${++made}`, blobContent(random).subarray(0, 700_000)];
    const link = { path, content, root: (await make(path, content)).root };
    await inspect(link);
    const oldest = linked.push(link) > KEPT ? linked.shift() : undefined;
    if (oldest === undefined) return;
    await inspect(oldest);
    await sweep([...unlinked].slice(-2));
    await volume.rm(oldest.path);
    unlinked.add(oldest.root);
  };

  return {
    steps: [step],
    async verify() {
      for (const link of linked) await inspect(link);
      // A link that a crash interrupted keeps its blob for two minutes.
      if (!trial.isLong) return;
      const isReleased = async (): Promise<boolean> => (await sweep(unlinked)) || trial.rest(1000).then(() => false);
      await trial.eventually(isReleased, () => `${unlinked.size} blobs are kept for links that are gone`);
    },
  };
}
