// The two apps that the tests open. Each is built once, and served to all workers.
import type { PlaywrightTestConfig } from '@playwright/test';

const port = Number(process.env['E2E_PORT'] ?? 4300);

export const demoUrl = `http://127.0.0.1:${port}`;
/** The page in devtools-app. */
export const appUrl = `http://127.0.0.1:${port + 1}`;

function serverOf(url: string, output: string, ...options: string[]) {
  const build = `npm run build -- --output-path=${output} ${options.join(' ')}`;
  const serve = `node projects/e2e/serve.mjs ${output}/browser ${new URL(url).port}`;
  // E2E_SKIP_BUILD=1 tests the last build, which saves time while only the tests change.
  const command = process.env['E2E_SKIP_BUILD'] ? serve : `${build} && ${serve}`;
  return { command, cwd: '../..', url, timeout: 600_000 };
}

export const servers: PlaywrightTestConfig['webServer'] = [
  serverOf(demoUrl, process.env['E2E_OUTPUT'] ?? 'dist/demo'),
  serverOf(
    appUrl,
    'tmp/devtools-app',
    '--browser=projects/e2e/devtools-app/main.ts',
    '--ts-config=projects/e2e/devtools-app/tsconfig.json',
    '--configuration=development',
  ),
];
