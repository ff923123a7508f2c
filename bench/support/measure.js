export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a job, and gives the milliseconds that it took on the clock and on this process's CPU. */
export async function measure(job) {
  const [cpuBefore, wallBefore] = [process.cpuUsage(), performance.now()];
  const result = await job();
  const { user, system } = process.cpuUsage(cpuBefore);
  return { result, cpuMs: (user + system) / 1000, wallMs: performance.now() - wallBefore };
}

/** Prints objects with the same keys as a Markdown table. */
export function printTable(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = lines[0].map((_, column) => Math.max(3, ...lines.map((cells) => cells[column].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  for (const cells of lines) console.log(`| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
}
