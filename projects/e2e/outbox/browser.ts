// Chromium and Firefox behind one face. Puppeteer drives both, since Playwright can't drive a stock Firefox.
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { launch, type Browser as Driver, type LaunchOptions } from 'puppeteer-core';
import { chromiumLaunchOptions } from '../../tooling/chromium.mjs';

export type Product = 'Chromium' | 'Firefox';

/** Chromium takes this name for the loopback address, but doesn't trust it as it does that. */
export const INSECURE_HOST = 'insecure.test';

// Neither looks up any name, so they can load only what the tests serve.
const optionsOf: Record<Product, () => LaunchOptions> = {
  Chromium: () =>
    chromiumLaunchOptions([
      `--host-resolver-rules=MAP ${INSECURE_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ]),
  Firefox: () => ({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: { 'network.dns.disabled': true },
  }),
};

/** A browser that starts on first need, and whose profile outlives a kill. */
export class Browser {
  readonly #profile = fs.mkdtempSync(path.join(os.tmpdir(), 'ngx-triggery-profile-'));
  #driver: Promise<Driver> | undefined;

  constructor(readonly product: Product) {}

  async newPage() {
    const options = { userDataDir: this.#profile, timeout: 120_000, defaultViewport: null };
    this.#driver ??= launch({ ...optionsOf[this.product](), ...options });
    return (await this.#driver).newPage();
  }

  /** Ends all its processes at once, with no chance to write anything. */
  async kill() {
    const child = (await this.#driver)?.process();
    this.#driver = undefined;
    if (!child?.pid) return;
    const exited = once(child, 'exit');
    // Puppeteer made it the leader of a process group.
    process.kill(-child.pid, 'SIGKILL');
    await exited;
  }

  async dispose() {
    await this.kill();
    fs.rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }
}

function findFirefox() {
  const folders = (process.env['PATH'] ?? '').split(path.delimiter).filter(Boolean);
  const onPath = ['firefox-esr', 'firefox'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  const found = process.env['FIREFOX'] || onPath.find((file) => fs.existsSync(file));
  if (found) return found;
  throw new Error('Firefox is not on PATH. Install firefox-esr, or set FIREFOX to its path.');
}
