import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const VERSION = '2.4.0';
const FOLDER = fileURLToPath(new URL(`../../.cache/peers/trafilatura-${VERSION}`, import.meta.url));
const PYTHON = join(FOLDER, process.platform === 'win32' ? 'Scripts' : 'bin', 'python');
const SCRIPT = `
import json, resource, sys, time, trafilatura
runs = []
for line in sys.stdin:
    page = json.loads(line)
    start = time.process_time()
    markdown = trafilatura.extract(page["html"], url=page.get("url"), output_format="markdown", include_comments=False)
    runs.append({"markdown": markdown or "", "cpuMs": (time.process_time() - start) * 1000})
json.dump({"runs": runs, "peakMiB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}, sys.stdout)`;

/** Converts pages with Trafilatura, which is installed into .cache/ on first use. */
export function runTrafilatura(pages) {
  const mark = join(FOLDER, 'installed');
  if (!existsSync(mark)) {
    execFileSync('python3', ['-m', 'venv', FOLDER]);
    execFileSync(PYTHON, ['-m', 'pip', 'install', '--quiet', `trafilatura==${VERSION}`], { stdio: 'pipe' });
    writeFileSync(mark, '');
  }
  const input = pages.map(({ url, html }) => JSON.stringify({ url, html: html() })).join('\n');
  return JSON.parse(execFileSync(PYTHON, ['-c', SCRIPT], { input, stdio: 'pipe', maxBuffer: 2 ** 30 }));
}
