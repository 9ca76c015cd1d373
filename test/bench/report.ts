import type { Comparison } from "./compare.ts";

/** Three digits, which is more than a timing is good for. */
export const rounded = (value: number): number => Number(value.toPrecision(3));
export const figure = (value: number): string => rounded(value).toLocaleString("en-US", { maximumFractionDigits: 6 });

/** As Markdown. The first row is the heading. */
export function table(rows: readonly (readonly string[])[]): string {
  const [heading = [], ...body] = rows;
  const widths = heading.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(" | ")} |`;
  return [heading, widths.map((width) => "-".repeat(width)), ...body].map(line).join("\n");
}

export function comparisonTable(comparisons: readonly Comparison[]): string {
  const spread = (middle: number, all: readonly number[]): string =>
    `${figure(middle)} (${figure(Math.min(...all))} to ${figure(Math.max(...all))})`;
  const rows = comparisons.map(({ name, unit, berth, baseline, ratio, rounds }) => [
    name,
    unit,
    spread(berth, rounds.berth),
    spread(baseline, rounds.baseline),
    figure(ratio),
  ]);
  return table([["Name", "Unit", "Berth: median (range)", "Baseline: median (range)", "Ratio"], ...rows]);
}
