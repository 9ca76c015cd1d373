import { check, type Trial } from "./trial.ts";
import { mountedName } from "./workloads/files.ts";

/** Once nothing changes any more: `fsck` finds both volumes sound, and the store's totals are those of its blobs. */
export async function audit(trial: Trial): Promise<void> {
  const berth = trial.client();
  for (const name of [trial.id, mountedName(trial)]) {
    const volume = berth.volume(name);
    const isSummed = async (): Promise<boolean> => {
      const { problems, totalsChecked } = await volume.fsck();
      check(problems.length === 0, `fsck of ${name}: ${problems.join("; ")}`);
      return totalsChecked;
    };
    await trial.eventually(isSummed, () => `${name} never stops changing`);
  }
  const store = berth.blobs(trial.id);
  const [listed, { blobs, usedBytes }] = [await Array.fromAsync(store.list()), await store.usage()];
  const bytes = listed.reduce((sum, { size }) => sum + size, 0);
  check(
    blobs === listed.length && usedBytes === bytes,
    `the store counts ${blobs} blobs of ${usedBytes} bytes, and lists ${listed.length} of ${bytes}`,
  );
}
