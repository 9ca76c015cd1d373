// Times the console's tree on a folder of 100,000 files: `pnpm exec node test/console/measure-tree.ts`.
import type { Locator } from "playwright-core";
import { launchBrowser } from "../support/browser.ts";
import { Server } from "../support/server.ts";

const [FILES, BATCH, KEYS] = [100_000, 5000, 50];
const nameOf = (index: number): string => `file ${index}.txt`;

/** Runs in the page: scrolls from top to end in 120 frames, and gives the median and the longest. */
const SCROLL = `(async () => {
  const [tree, frames] = [document.querySelector(".tree"), []];
  for (let step = 1; step <= 120; step++) {
    const start = performance.now();
    tree.scrollTop = (tree.scrollHeight * step) / 120;
    await new Promise(requestAnimationFrame);
    frames.push(Math.round(performance.now() - start));
  }
  frames.sort((a, b) => a - b);
  return [frames[60], frames[119]];
})()`;

const server = await Server.start("workerd");
try {
  const resource = await server.fresh("volume");
  await using volume = resource.sdk().volume();
  for (let from = 0; from < FILES; from += BATCH) {
    await Promise.all(Array.from({ length: BATCH }, (_, index) => volume.writeFile(nameOf(from + index), "x")));
  }
  await using browser = await launchBrowser();
  const page = await browser.newPage();
  const tree: Locator = page.locator(".tree");

  const row = (name: string): string => `document.querySelector('.row[aria-label="${name}"]')`;
  /** From the start of `act` until the first frame in which the expression `done` holds. */
  const time = async (what: string, act: () => Promise<unknown>, done: string): Promise<void> => {
    const start = performance.now();
    await act();
    await page.evaluate(`(async () => { while (!(${done})) await new Promise(requestAnimationFrame); })()`);
    console.log(`${what}: ${Math.round(performance.now() - start)} ms`);
  };
  const last = row(nameOf(FILES - 1));

  await time("first rows", () => page.goto(`${server.url}/#token=${resource.token}`), row(nameOf(0)));
  await time("the rest", async () => {}, `document.querySelector(".tree").ariaBusy === "false"`);
  console.log("a frame of scrolling, median and longest:", await page.evaluate(SCROLL), "ms");
  await time("Home", () => tree.press("Home"), row(nameOf(0)));
  await time("End", () => tree.press("End"), last);
  await time("another client adds a file", () => volume.writeFile("z", ""), row("z"));
  await time("and removes it", () => volume.rm("z"), `!${row("z")}`);
  const up = async (): Promise<void> => {
    for (let key = 0; key < KEYS; key++) await page.keyboard.press("ArrowUp");
  };
  await time(`${KEYS} arrow keys`, up, row(nameOf(FILES - 1 - KEYS)));

  const devtools = await page.context().newCDPSession(page);
  await devtools.send("HeapProfiler.collectGarbage");
  console.log(`heap: ${Math.round((await devtools.send("Runtime.getHeapUsage")).usedSize / 2 ** 20)} MiB`);
  await time("filter", () => page.locator(".sidebar input").fill("e 4321."), row(nameOf(4321)));
} finally {
  await server.stop();
}
