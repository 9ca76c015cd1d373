import type { VNode } from "preact";

const ring = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const FILE = "M3.5 1.5h5.5l3.5 3.5v9.5h-9zM9 1.5V5h3.5";
const FOLDER = "M1.5 3h4.5l1.5 2h7v8h-13z";
const FRAME = "M1.5 2.5h13v11h-13z";

/** Strokes on a grid of 16. */
const PATHS = {
  file: FILE,
  newFile: `${FILE}M8 7.5v4M6 9.5h4`,
  directory: FOLDER,
  newFolder: `${FOLDER}M8 7v4M6 9h4`,
  volume: "M1.5 9.5l2-6.5h9l2 6.5v3.5h-13zM1.5 9.5h13M11.5 11.3h.5",
  image: `${FRAME}M1.5 12l4-4 3 3 2-2 4 3.5${ring(10.5, 5.7, 0.8)}`,
  terminal: `${FRAME}M4.5 6l2 2-2 2M8.5 10.5h3`,
  blobs: "M8 1.5l6 3v7l-6 3-6-3v-7zM2 4.5l6 3 6-3M8 7.5v7",
  scene: "M3 2l10 4.5-4.5 2-2 4.5z",
  link: "M3 13v-3a4 4 0 0 1 4-4h6M10 3l3 3-3 3",
  lock: "M3.5 7.5h9v6.5h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  chevron: "M6 4l4 4-4 4",
  close: "M4 4l8 8M12 4l-8 8",
  more: ring(3.5, 8, 0.5) + ring(8, 8, 0.5) + ring(12.5, 8, 0.5),
  menu: "M2 4h12M2 8h12M2 12h12",
  upload: "M8 10.5v-8M5 5.5l3-3 3 3M2.5 10.5v3h11v-3",
  download: "M8 2.5v8M5 7.5l3 3 3-3M2.5 10.5v3h11v-3",
  rename: "M2.5 13.5l.7-3.2 8-8 2.5 2.5-8 8z",
  trash: "M2.5 4h11M6 4V2h4v2M4 4l.6 10h6.8L12 4",
  share: `${ring(4, 8, 1.8)}${ring(12, 3.7, 1.8)}${ring(12, 12.3, 1.8)}M5.6 7.1l4.8-2.5M5.6 8.9l4.8 2.5`,
  copy: "M5.5 5.5h8v8h-8zM10.5 5.5v-3h-8v8h3",
  check: "M3 8.5l3.2 3.2L13 4.5",
  theme: `${ring(8, 8, 6)}M8 2v12M8 5.5l2.8-2.8M8 9l4.8-4.7M8 12.5l5.9-5.7`,
  book: "M8 4c-2-1.5-4-1.5-6.5-1v9.5c2.5-.5 4.5-.5 6.5 1 2-1.5 4-1.5 6.5-1V3C12 2.5 10 2.5 8 4v9.5",
  leave: "M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3",
  alert: `${ring(8, 8, 6.5)}M8 4.5v4M8 11v.2`,
  clock: `${ring(8, 8, 6)}M8 4.5V8l2.5 1.5`,
  logo: `${ring(8, 3.2, 1.6)}M8 4.8V14M5.5 7h5M2.5 9.5a5.6 5.6 0 0 0 11 0`,
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
