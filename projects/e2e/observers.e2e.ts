// jsdom has no layout, so the observer sources are tested here, on a page of their own.
import type { JSHandle, Page } from '@playwright/test';
import { build } from 'esbuild';
import path from 'node:path';
import type { Harness } from './observers.page';
import { expect, test } from './strict-test';

const ZONE = require.resolve('zone.js');

let script: string | undefined;
let harness: JSHandle<Harness>;

const heard = () => harness.evaluate((it) => it.take());
const style = (page: Page, id: string, css: string) =>
  page.locator(`#${id}`).evaluate((element, css) => (element.style.cssText += css), css);
const scrollTo = (page: Page, top: number) =>
  page.locator('#list').evaluate((list, top) => list.scrollTo({ top }), top);

test.beforeAll(async () => {
  const entryPoints = [path.join(path.dirname(test.info().file), 'observers.page.ts')];
  script = (await build({ entryPoints, bundle: true, write: false })).outputFiles[0]?.text;
});

async function openPage(page: Page, { zone = false } = {}) {
  await page.setContent(`
    <div id="list" style="height: 100px; overflow: auto">
      <div id="first" style="width: 100px; height: 100px"></div>
      <div id="second" style="width: 200px; height: 100px; margin-top: 50px"></div>
    </div>`);
  if (zone) await page.addScriptTag({ path: ZONE });
  await page.addScriptTag({ content: script });
  harness = await page.evaluateHandle<Harness>('window.harness');
}

test.describe('injectResizeObserver', () => {
  test.beforeEach(({ page }) => openPage(page));

  test('fires each size of its current element, until its owner is destroyed', async ({ page }) => {
    await harness.evaluate((it) => it.observeSize());
    expect(await heard()).toEqual([]);

    await harness.evaluate((it) => it.setTarget('first'));
    expect(await heard()).toEqual(['first 100']);
    await style(page, 'first', 'width: 120px');
    expect(await heard()).toEqual(['first 120']);

    await harness.evaluate((it) => it.setTarget('second'));
    expect(await heard()).toEqual(['second 200']);
    await style(page, 'first', 'width: 140px');
    expect(await heard()).toEqual([]);

    await harness.evaluate((it) => it.destroy());
    await style(page, 'second', 'width: 220px');
    expect(await heard()).toEqual([]);
  });

  test('drops a size that it has heard but not fired when its owner is destroyed', async () => {
    await harness.evaluate((it) => {
      it.setTarget('first');
      it.observeSize();
      it.destroyOnResize('first');
    });
    expect(await heard()).toEqual([]);
  });

  for (const [box, expected] of [
    ['content-box', []],
    ['border-box', ['first 120']],
  ] as const) {
    test(`watches the ${box} when asked to`, async ({ page }) => {
      await harness.evaluate((it, box) => (it.setTarget('first'), it.observeSize({ box })), box);
      expect(await heard()).toEqual(['first 100']);

      await style(page, 'first', 'padding: 10px');
      expect(await heard()).toEqual(expected);
    });
  }
});

test.describe('a reactor that resizes the observed element', () => {
  for (const zone of [true, false]) {
    for (const resizedBy of ['binding', 'style'] as const) {
      test(`raises no loop error by a ${resizedBy}, ${zone ? 'with' : 'without'} zone.js`, async ({
        page,
      }) => {
        await openPage(page, { zone });
        await harness.evaluate((it, resizedBy) => it.showBox(resizedBy), resizedBy);

        await expect(page.locator('#box')).toHaveCSS('width', '130px');
        expect(await harness.evaluate((it) => it.errors())).toEqual([]);
      });
    }
  }
});

test.describe('injectIntersectionObserver', () => {
  test.beforeEach(({ page }) => openPage(page));

  test('fires as its current element comes and goes, until its owner is destroyed', async ({
    page,
  }) => {
    await harness.evaluate((it) => (it.setTarget('second'), it.observeView()));
    expect(await heard()).toEqual(['second false']);
    await scrollTo(page, 150);
    expect(await heard()).toEqual(['second true']);

    await harness.evaluate((it) => it.setTarget('first'));
    expect(await heard()).toEqual(['first false']);
    await scrollTo(page, 0);
    expect(await heard()).toEqual(['first true']);

    await harness.evaluate((it) => it.destroy());
    await scrollTo(page, 150);
    expect(await heard()).toEqual([]);
  });

  test('waits for the threshold', async ({ page }) => {
    await harness.evaluate((it) => (it.setTarget('second'), it.observeView({ threshold: 0.5 })));
    expect(await heard()).toEqual(['second false']);

    await scrollTo(page, 90);
    expect(await heard()).toEqual([]);
    await scrollTo(page, 110);
    expect(await heard()).toEqual(['second true']);
  });

  test('applies the margin to a root that comes later', async () => {
    await harness.evaluate(
      (it) => (it.setTarget('second'), it.observeView({ rootMargin: '60px' })),
    );
    expect(await heard()).toEqual(['second false']);

    await harness.evaluate((it) => it.setRoot('list'));
    expect(await heard()).toEqual(['second true']);
  });
});
