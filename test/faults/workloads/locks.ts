// A lock never has a writer beside another holder, is never lost, and every waiter gets its turn.
import { check, type Trial, type Workload } from "../trial.ts";

const COUNTER = "counter";

export async function locks(trial: Trial): Promise<Workload> {
  const admin = trial.client().volume(trial.id);
  await admin.writeFile(COUNTER, "0");
  const holders = { readers: 0, writers: 0 };
  let increments = 0;

  const contender = async (name: string): Promise<() => Promise<void>> => {
    const [volume, random] = [trial.client().volume(trial.id), trial.random(name)];
    await volume.stat(COUNTER);
    return async () => {
      const shared = random.chance(0.3);
      const role = shared ? "readers" : "writers";
      await using lock = await volume.lock(COUNTER, { shared });
      holders[role]++;
      check(holders.writers === 0 || holders.writers + holders.readers === 1, "a lock has a writer and another holder");
      const count = Number(await volume.readFile(COUNTER, "utf8"));
      check(count === increments, `the counter is ${count} after ${increments} increments`);
      await trial.rest(random.between(0, 30));
      if (!shared) {
        await volume.writeFile(COUNTER, String(count + 1));
        increments++;
      }
      check(!lock.signal.aborted, `a lock was lost: ${lock.signal.reason}`);
      holders[role]--;
    };
  };

  return {
    steps: await Promise.all(["a", "b", "c"].map((name) => contender(`lock ${name}`))),
    async verify() {
      check(Number(await admin.readFile(COUNTER, "utf8")) === increments, "an increment was lost");
      check((await Array.fromAsync(admin.locks())).length === 0, "a lock was left behind");
    },
  };
}
