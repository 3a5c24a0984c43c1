// What the comparisons share: running Inkling, and reporting differences.
import { spawnSync } from "node:child_process";

export interface ListedName {
  file: string;
  start: number;
  end: number;
  name: string;
  kind: string;
  role: "definition" | "use";
  target: { file: string; start: number } | null;
}

export function outputOf(program: string, options: string[], folder: string): Buffer {
  const result = spawnSync(program, options, { cwd: folder, maxBuffer: 1 << 30 });
  if (result.error) throw result.error;
  return result.stdout;
}

// The output may be too long for one string.
export function jsonLines<Row>(output: Buffer): Row[] {
  const rows: Row[] = [];
  for (let start = 0, end; (end = output.indexOf("\n", start)) >= 0; start = end + 1) {
    rows.push(JSON.parse(output.toString("utf8", start, end)) as Row);
  }
  return rows;
}

export function finish(compared: number, summary: string, differences: string[]): void {
  for (const difference of differences.slice(0, 20)) console.log(difference);
  console.log(`${summary}: ${String(differences.length)} differences`);
  process.exitCode = differences.length > 0 || compared === 0 ? 1 : 0;
}
