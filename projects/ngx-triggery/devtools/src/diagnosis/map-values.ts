import type { Hide } from '../values/secrets';
import type { RunFacts } from './facts';
import type { AttemptStep, ReadCondition, Step } from './story';

/** Copies the facts of a run, with each of the app's values put through `hide`. */
export function mapValues(facts: RunFacts, hide: Hide, eventName: string): RunFacts {
  const { story, failure, taskName = '' } = facts;
  const name = `${eventName} ${taskName}`;
  const condition = (read: ReadCondition): ReadCondition => {
    return { ...read, value: hide(read.value, read.name, read.state === 'given') };
  };
  const attempt = (one: AttemptStep): AttemptStep => ({ ...one, error: hide(one.error) });
  const step = (one: Step): Step => {
    if (one.kind === 'attempt') return attempt(one);
    if (one.kind === 'sleep' || one.kind === 'wait') return one;
    const payload = hide(one.payload, one.name);
    if (one.kind !== 'call') return { ...one, payload };
    return { ...one, payload, value: hide(one.value, one.state === 'failed' ? '' : one.name) };
  };
  return {
    ...facts,
    payload: hide(facts.payload, name),
    failure: failure && { ...failure, error: hide(failure.error) },
    story: story && {
      ...story,
      key: hide(story.key),
      result: hide(story.result, name),
      conditions: story.conditions.map(condition),
      ahead: story.ahead?.map(condition),
      steps: story.steps.map(step),
      lastAttempt: story.lastAttempt && attempt(story.lastAttempt),
    },
  };
}
