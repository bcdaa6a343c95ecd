/** Development only: each call is behind `ngDevMode`, so production bundles hold no warning. */
export function warn(message: string): void {
  console.warn(`[ngx-triggery] ${message}`);
}
