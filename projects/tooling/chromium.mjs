// The Chromium that the browser tests and the benchmark run in.
import fs from 'node:fs';
import path from 'node:path';

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Keeps the browser off the network: it should load only what we serve to it. */
export const chromiumArgs = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

export function findChromium() {
  const chosen = process.env.CHROMIUM;
  const found = (chosen ? [chosen] : names).flatMap(placesOf).find(isExecutable);
  if (found) return found;
  throw new Error(
    chosen
      ? `CHROMIUM is "${chosen}", which is not an executable. Set it to the browser's path.`
      : `None of ${names.join(', ')} is on PATH. Install Chromium, or set CHROMIUM to its path.`,
  );
}

export function chromiumLaunchOptions(extraArgs = []) {
  return { executablePath: findChromium(), args: [...chromiumArgs, ...extraArgs] };
}

/** As in a shell, only a bare name is looked for on PATH. */
function placesOf(command) {
  if (path.basename(command) !== command) return [path.resolve(command)];
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.join(folder, command));
}

function isExecutable(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    // Absent or not ours to run: the caller tries the next place.
    return false;
  }
}
