// The controls for every other test: they show that the policy is enforced, and that we would notice.
import type { Page } from '@playwright/test';
import { expect, test } from './strict-test';

/** Runs code as one of the page's own scripts. What `page.evaluate` runs is exempt from the policy. */
async function runInPage(page: Page, code: string) {
  const body = `try { ${code}; window.outcome = 'allowed' } catch (error) { window.outcome = error.name }`;
  await page.route('**/main-*.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body }),
  );
  await page.goto('/');
  return page.evaluate('window.outcome');
}

test('harmless code runs, and leaves no problem', async ({ page }) => {
  expect(await runInPage(page, "document.body.textContent = '<b>'")).toBe('allowed');
});

for (const [name, code, error, violation] of [
  ['eval', "eval('1')", 'EvalError', 'require-trusted-types-for'],
  ['new Function', "new Function('return 1')", 'EvalError', 'require-trusted-types-for'],
  [
    'eval, even of a trusted script',
    "eval(trustedTypes.createPolicy('angular', { createScript: (it) => it }).createScript('1'))",
    'EvalError',
    'script-src eval',
  ],
  ['a string as HTML', "document.body.innerHTML = '<b>'", 'TypeError', 'require-trusted-types-for'],
  ['a policy of our own', "trustedTypes.createPolicy('own', {})", 'TypeError', 'trusted-types'],
] as const) {
  test(`the policy refuses ${name}`, async ({ page, problems }) => {
    expect(await runInPage(page, code)).toBe(error);

    await expect.poll(() => problems.join('\n')).toContain(`violation: ${violation}`);
    await page.goto('about:blank');
    problems.length = 0;
  });
}
