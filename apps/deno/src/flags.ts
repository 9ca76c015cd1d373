export interface Listening {
  readonly hostname: string;
  readonly ports: readonly (number | string)[];
  readonly stateDir: string;
}

/** How to run the host: it may listen on its own address, use its own directory and read its own settings. */
export function denoRunFlags({ hostname, ports, stateDir }: Listening): string[] {
  const host = hostname.includes(":") ? `[${hostname}]` : hostname;
  // Deno reads a doubled comma as one comma in a path.
  const directory = stateDir.replaceAll(",", ",,");
  return [
    "run",
    "--no-prompt",
    "--no-config",
    "--no-lock",
    "--node-modules-dir=manual",
    "--unstable-no-legacy-abort",
    `--allow-net=${ports.map((port) => `${host}:${port}`)}`,
    `--allow-read=${directory}`,
    `--allow-write=${directory}`,
    "--allow-env=BERTH_*",
  ];
}
