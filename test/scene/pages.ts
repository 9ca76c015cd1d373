import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { build } from "esbuild";

/** A board, scaled and below the fold, whose drag code is the usual kind: it takes no notice of `pointerId`. */
const HOST = `<!doctype html><meta charset="utf-8"><style>
  body { margin: 0; height: 2000px; font: 16px sans-serif }
  #board { position: absolute; left: 60px; top: 150px; width: 400px; height: 300px; background: #eef;
           transform: scale(1.5); transform-origin: 0 0 }
  #board > *, #outside { position: absolute; box-sizing: border-box; margin: 0 }
  #card { left: 20px; top: 20px; width: 60px; height: 60px; background: gold }
  #ok { left: 300px; top: 20px; width: 80px; height: 40px }
  #outside { left: 520px; top: 170px; width: 300px; height: 60px; opacity: .4 }
  #list { left: 300px; top: 100px; width: 80px; height: 80px; overflow: auto; background: #cfc }
  #escape { left: 300px; top: 250px; width: 80px; height: 30px; background: #fcc }
</style>
<div id="board"><div id="card"></div><button id="ok">OK</button>
  <div id="list"><p style="height: 900px">list</p></div><label id="escape" for="outside">label</label></div>
<button id="outside">outside, over the board</button>
<script type="module">
  import { bindView, connect, injectorOf } from "/berth.js";
  const query = new URLSearchParams(location.hash.slice(1));
  window.seen = [];
  for (const type of ["click", "dblclick", "contextmenu", "pointerup", "pointercancel"]) {
    addEventListener(type, (event) => seen.push([type, event.target.id, injectorOf(event)?.name].join(" ")));
  }
  let grip;
  card.addEventListener("pointerdown", (event) => {
    card.setPointerCapture(event.pointerId);
    grip = [event.clientX / 1.5 - card.offsetLeft, event.clientY / 1.5 - card.offsetTop];
  });
  addEventListener("pointermove", (event) => {
    if (grip) card.style.cssText = \`left: \${event.clientX / 1.5 - grip[0]}px; top: \${event.clientY / 1.5 - grip[1]}px\`;
  });
  card.addEventListener("lostpointercapture", () => { grip = undefined; });
  window.bound = await bindView(board, { scene: connect(Object.fromEntries(query)).scene(), name: "board" });
  window.ready = true;
</script>`;

/** A pad of half the board's size. */
const GUEST = `<!doctype html><meta charset="utf-8"><body style="margin: 0">
<div id="pad" style="margin: 10px; width: 200px; height: 150px; background: #ddd"></div>
<script type="module">
  import { capture, connect } from "/berth.js";
  const query = new URLSearchParams(location.hash.slice(1));
  await capture(pad, { scene: connect(Object.fromEntries(query)).scene(), target: "board" });
  window.ready = true;
</script>`;

/** Serves `/host`, `/guest` and the SDK's browser entry on loopback. */
export async function servePages(): Promise<{ url: string; close(): void }> {
  const entry = resolve(import.meta.dirname, "../../packages/client/src/browser.ts");
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, format: "esm" });
  const bodies: Record<string, string | undefined> = {
    "/host": HOST,
    "/guest": GUEST,
    "/berth.js": outputFiles[0]?.text,
  };

  const server = createServer(({ url = "" }, response) => {
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(url in bodies ? 200 : 404, { "content-type": type }).end(bodies[url]);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}`, close: () => void server.close().closeAllConnections() };
}
