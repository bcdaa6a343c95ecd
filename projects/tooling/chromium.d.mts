/** Flags that keep Chromium off the network. */
export const chromiumArgs: readonly string[];

/** The executable that the CHROMIUM environment variable names, or else the first one on PATH. */
export function findChromium(): string;

/** Options for Playwright's `chromium.launch()`, or for `use.launchOptions` in its config. */
export function chromiumLaunchOptions(extraArgs?: readonly string[]): {
  executablePath: string;
  args: string[];
};
