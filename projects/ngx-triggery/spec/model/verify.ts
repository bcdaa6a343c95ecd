import { hasZone, take } from '../harness';
import type { History } from './history';
import { checkAborts } from './laws/aborts';
import { checkFailures } from './laws/failures';
import { checkFires } from './laws/fires';
import { checkOwners } from './laws/owners';
import { checkPolicies } from './laws/policies';
import { insist } from './laws/terms';
import { checkTimedCalls } from './laws/timed-calls';
import { Player } from './player';
import type { Story } from './story';

const LAWS = [checkFires, checkPolicies, checkOwners, checkAborts, checkFailures, checkTimedCalls];

/** Plays a story, and throws at the first law that its history breaks. */
export async function verify(story: Story) {
  const history = await play(story, true);

  try {
    for (const check of LAWS) check(history);
    insist(!history.leftovers.length, `nothing is left, but ${history.leftovers[0]}`, 0);
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${history.timeline}`, { cause: error });
  }
  // The laws need snapshots and abort listeners. This carries them over to an app that has neither.
  // Not with zone.js, which runs the microtasks after such a listener and so changes their order.
  if (!hasZone) expect(outline(await play(story, false))).toEqual(outline(history));
  return history;
}

async function play(story: Story, isWatched: boolean) {
  jest.clearAllTimers();
  const history = await new Player(story, isWatched).play();
  // Owners take over from each other on purpose, and each time is a warning.
  take('warnings');
  take('unwired');
  jest.clearAllMocks();
  // A failure of a run that a report caused goes to the console.
  history.reported.push(...take('logged').filter((part) => typeof part !== 'string'));
  expect(take('errors')).toEqual([]);
  return history;
}

function outline({ fires, places, runs, reported, leftovers }: History) {
  return {
    outcomes: fires.map(({ outcome }) => outcome),
    runs: runs.map(({ fire, calls, work }) => ({
      fire: fires.indexOf(fire),
      performers: calls.map(({ performed }) => performed.map(({ by }) => places.indexOf(by!))),
      ends: work.map(({ end }) => end),
    })),
    reports: reported.length,
    leftovers,
  };
}
