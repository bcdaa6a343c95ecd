import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../tooling/workspace.mjs';
import { table } from './markdown.mjs';

const DURATION_MS = 2000;

/** Profiles a warm lane, saves the profile for DevTools, and returns its top functions as text. */
export async function profile(lane, name) {
  await lane.inspect('Profiler.enable');
  await lane.inspect('Profiler.setSamplingInterval', { interval: 200 });
  await lane.inspect('Profiler.start');
  for (const end = Date.now() + DURATION_MS; Date.now() < end;) await lane.sample();
  const { profile: recorded } = await lane.inspect('Profiler.stop');

  const file = path.join('reports/bench', `${name}.cpuprofile`);
  fs.mkdirSync(path.join(root, path.dirname(file)), { recursive: true });
  fs.writeFileSync(path.join(root, file), JSON.stringify(recorded));
  return `${file}\n\n${table(['Self time', 'Function', 'Line'], hottest(recorded))}\n`;
}

function hottest({ nodes }) {
  const functions = new Map();
  let total = 0;
  for (const { callFrame, hitCount = 0 } of nodes) {
    const { functionName, lineNumber } = callFrame;
    if (functionName === '(idle)') continue;
    const key = `${functionName}:${lineNumber}`;
    const hits = (functions.get(key)?.hits ?? 0) + hitCount;
    functions.set(key, { name: functionName || '(anonymous)', line: lineNumber + 1, hits });
    total += hitCount;
  }
  return [...functions.values()]
    .sort((a, b) => b.hits - a.hits)
    .slice(0, 20)
    .map(({ name, line, hits }) => [
      `${((hits * 100) / total).toFixed(1)}%`,
      name,
      `${line || ''}`,
    ]);
}
