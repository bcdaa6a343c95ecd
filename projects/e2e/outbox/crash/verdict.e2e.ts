// The crash test is worth only what its verdict can catch.
import { expect, test } from '@playwright/test';
import type { Request } from '../server';
import { violationsOf, type Write } from './verdict';

/** Judges `a1` and `a2`, which two tabs stored one after the other. */
function judge(requests: (Partial<Request> & { name: string })[], given: Partial<Write> = {}) {
  const write = { user: 'ann', rule: 'save', ...given } as const;
  const request = { user: 'ann', cookieUser: 'ann', tab: 'A', answer: 200 };
  return violationsOf({
    writes: [
      { name: 'a1', page: 1, firedAt: 1, storedAt: 2, ...write },
      { name: 'a2', page: 2, firedAt: 3, storedAt: 4, ...write },
    ],
    log: requests.map((one) => ({ ...request, idempotencyKey: one.name, ...one })),
    failed: new Set(),
    cancelled: new Set(),
  });
}

const [a1, a2] = [{ name: 'a1' }, { name: 'a2' }];

test('the verdict accepts repeats, replacements and retried refusals', () => {
  expect(judge([a1, a1, a2])).toEqual([]);
  expect(judge([a2], { rule: 'overwrite' })).toEqual([]);
  expect(judge([{ ...a1, answer: 422 }, a2, a1])).toEqual([]);
});

test('the verdict finds each broken promise', () => {
  expect(judge([a2])).toEqual(['a1 was stored, and is lost']);
  expect(judge([{ ...a1, answer: 503 }, a2])).toEqual(['a1 was stored, and is lost']);
  expect(judge([a1], { rule: 'overwrite' })).toEqual(['a2 was stored, and is lost']);
  expect(judge([a2, a1])).toEqual(['a1 arrived after a2']);
  expect(judge([a1, a2, a1])).toEqual(['a1 arrived after a2']);
  expect(judge([a1, { ...a1, idempotencyKey: 'new' }, a2])).toEqual([
    'a1 changed its idempotency key',
  ]);
  expect(judge([a1, { ...a2, idempotencyKey: 'a1' }])).toEqual([
    "a2 has another's idempotency key",
  ]);
  expect(judge([{ ...a1, cookieUser: 'bob' }, a2])).toEqual(['a1 of ann went as bob']);
  expect(judge([{ ...a1, user: 'bob', cookieUser: 'bob' }, a2])).toEqual(['a1 of ann went as bob']);
});
