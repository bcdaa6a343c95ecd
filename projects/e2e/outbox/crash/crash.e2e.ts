// A short run by default. For a long one, set CRASH_WRITES and CRASH_FAULTS, and perhaps CRASH_SEED and CRASH_BROWSER.
import fs from 'node:fs';
import type { Product } from '../browser';
import type { Answer } from '../server';
import { eventually, expect, test } from '../test';
import { Dice } from './dice';
import { FAULTS, Story, type Fault } from './story';
import { fatesOf, violationsOf } from './verdict';

const seed = Number(process.env['CRASH_SEED'] ?? 1);
const writes = Number(process.env['CRASH_WRITES'] ?? 300);
const faults = Number(process.env['CRASH_FAULTS'] ?? FAULTS.length);
const product = (process.env['CRASH_BROWSER'] ?? 'Chromium') as Product;

/** One in a hundred requests gets each of these. */
const MISHAPS: Answer[] = [401, 422, 503, 503, 'stall', 'stall', 'drop', 'accept-and-drop'];
const STALL_MS = 300;

test.use({ product });

test(`no stored write is lost, reordered or sent as another user (seed ${seed})`, async ({
  site,
  server,
}) => {
  test.setTimeout(120_000 + faults * 20_000);
  const hundred = Array.from({ length: 100 }, (_, index) => MISHAPS[index] ?? 200);
  const dealt = new Dice(seed + 1).deal(hundred);
  const answers: Answer[] = [];
  server.answer = ({ cookieUser }) => {
    const answer = cookieUser ? dealt.next().value : 401;
    answers.push(answer);
    return answer;
  };
  const endStalls = setInterval(() => server.recover(server.answer), STALL_MS).unref();

  // Only Chromium's protocol can crash or freeze a tab.
  const possible = FAULTS.filter((one) => product === 'Chromium' || !/crash|freeze/.test(one));
  const deck = new Dice(seed + 2).deal(possible);
  const story = new Story(site, seed);
  const struck: Fault[] = [];
  const stored = () => story.writes.filter(({ storedAt }) => storedAt).length;
  await story.openTabs();
  while (struck.length < faults || stored() < writes) {
    const fault = deck.next().value;
    await test.step(fault, () => story.playRound(fault, Math.ceil(writes / faults / 3)));
    struck.push(fault);
  }
  const history = await story.finish();
  clearInterval(endStalls);

  const figures = {
    stored: stored(),
    fates: tally([...fatesOf(history).values()]),
    faults: tally(struck),
    requests: server.log.length,
    answers: tally(answers),
  };
  console.log(figures);
  fs.writeFileSync(test.info().outputPath('log.json'), JSON.stringify([story.writes, server.log]));
  expect(violationsOf(history)).toEqual([]);
  await eventually(async () => (await site.onDisk()).sort(), [...history.failed].sort());
  // The refusals were reported, and nothing else may have been.
  site.problems.splice(0, Infinity, ...site.problems.filter((problem) => problem !== '422'));
});

function tally(values: unknown[]) {
  const counts: Record<string, number> = {};
  for (const value of values.map(String)) counts[value] = (counts[value] ?? 0) + 1;
  return counts;
}
