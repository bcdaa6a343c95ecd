// Each runner has the `packages` that it adds to a new app, and a `run` that returns how many tests passed.
import fs from 'node:fs';
import path from 'node:path';
import { chromiumArgs, findChromium } from '../../tooling/chromium.mjs';

export const vitest = {
  packages: [],
  run: (app) => count(app.ng('test', '--no-watch'), /Tests +(\d+) passed/),
};

export const jest = {
  packages: ['jest', 'jest-environment-jsdom', 'jest-preset-angular', '@types/jest'],
  run(app) {
    fs.cpSync(path.join(import.meta.dirname, 'fixtures/jest'), app.folder, { recursive: true });
    return count(app.run('npx', ['jest', '--runInBand']), /Tests: +(\d+) passed/);
  },
};

export const karma = {
  packages: [],
  run(app) {
    const config = {
      frameworks: ['jasmine'],
      plugins: ['karma-jasmine', 'karma-chrome-launcher'],
      listenAddress: '127.0.0.1',
      browsers: ['Chromium'],
      customLaunchers: {
        Chromium: { base: 'ChromeHeadless', flags: ['--no-sandbox', ...chromiumArgs] },
      },
    };
    const source = `module.exports = (karma) => karma.set(${JSON.stringify(config)});`;
    fs.writeFileSync(path.join(app.folder, 'karma.conf.cjs'), source);
    const args = ['ng', 'test', '--no-watch', '--karma-config', 'karma.conf.cjs'];
    const output = app.run('npx', args, { CHROME_BIN: findChromium() });
    return count(output, /Executed (\d+) of \1\b[^\n]*SUCCESS/);
  },
};

function count(output, pattern) {
  const match = pattern.exec(output);
  if (!match) throw new Error(`The test runner reported no total:\n${output}`);
  return Number(match[1]);
}
