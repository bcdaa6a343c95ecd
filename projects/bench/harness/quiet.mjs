import os from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const LOOK_MS = 250;
const MAX_LOOKS = 40;
const IDLE_SHARE = 0.85;

/**
 * Waits for the machine to go idle: a browser keeps working for seconds after it opens a page.
 * Gives false if it never does.
 */
export async function waitForQuiet() {
  for (let look = 0; look < MAX_LOOKS; look++) {
    const before = idleMs();
    await sleep(LOOK_MS);
    if (idleMs() - before >= IDLE_SHARE * LOOK_MS * os.cpus().length) return true;
  }
  return false;
}

function idleMs() {
  return os.cpus().reduce((sum, cpu) => sum + cpu.times.idle, 0);
}
