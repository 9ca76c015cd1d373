import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { HOSTS } from "../support/hosts.ts";
import { Server } from "../support/server.ts";
import { snapshot, workspace } from "./workspace.ts";

const EFFECT = dirname(createRequire(import.meta.url).resolve("effect/package.json"));

/** Makes the CLI end its standard error with its peak memory in KiB. Linux's maxRSS would include its parent's. */
const PRINT_PEAK = `
  import { existsSync, readFileSync, writeSync } from "node:fs";
  const status = "/proc/self/status";
  const peak = () => existsSync(status)
    ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))[1]
    : process.resourceUsage().maxRSS;
  process.on("exit", () => writeSync(2, String(peak())));`;

function writeNoise(path, mebibytes) {
  fs.writeFileSync(path, "");
  for (let done = 0; done < mebibytes; done++) fs.appendFileSync(path, randomBytes(2 ** 20));
}

test.for(HOSTS)(
  "a real tree and a large file come back identical after kill -9 on %s",
  { timeout: 600_000 },
  async (host) => {
    await using server = await Server.start(host);
    const { run, at, write, volume } = await workspace(server);
    const large = host === "workerd" ? 300 : 40;
    write({ "large/": "" });
    writeNoise(at("large/noise.bin"), large);
    fs.symlinkSync(EFFECT, at("effect"));

    const copy = async (paths) => {
      const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(PRINT_PEAK)}` };
      const { code, stdout, stderr } = await run(`cp -r --json ${paths}`, { env });
      expect({ code, stderr }).toEqual({ code: 0, stderr: expect.stringMatching(/^\d+$/) });
      const result = { ...JSON.parse(stdout), peakMiB: Math.round(Number(stderr) / 1024) };
      console.log(`${host}: cp -r ${paths}: ${result.files} files, ${result.seconds} s, peak ${result.peakMiB} MiB`);
      return result;
    };

    const { files } = await copy("effect v:effect");
    expect(files).toBeGreaterThan(2000);
    const up = await copy("large v:large");

    await server.restart();

    await copy("v:effect back/effect");
    const down = await copy("v:large back/large");
    expect(snapshot(at("back/effect"))).toEqual(snapshot(EFFECT));
    expect(snapshot(at("back/large"))).toEqual(snapshot(at("large")));
    expect(await copy("effect v:effect")).toMatchObject({ files: 0, unchanged: files });
    await volume.close();
    if (host !== "workerd") return;

    // Buffers fill up within the first 80 MiB. A copy that kept the file would need 220 MiB more for the large one.
    writeNoise(at("medium.bin"), 80);
    expect(up.peakMiB - (await copy("medium.bin v:")).peakMiB).toBeLessThan(110);
    expect(down.peakMiB - (await copy("v:medium.bin back")).peakMiB).toBeLessThan(110);
  },
);
