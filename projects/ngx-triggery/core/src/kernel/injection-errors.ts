// Development only. Angular's own error names neither the trigger nor the way out.
import { libraryError } from '../util/errors';
import type { Call } from './call';
import { plainHost } from './host';
import type { Run } from './run';

/** If `inject()` was called with no injection context, gives an error that has the fix. Any other comes back as it is. */
export function explainInjection(error: unknown, run: Run, call: Call | undefined): unknown {
  if (!(error instanceof Error) || !error.message.startsWith('NG0203')) return error;
  const { readings, trigger, engine } = run;
  const condition = readings?.threw && readings.value === error ? readings.name : undefined;
  const [kind, mock] = call ? ['action', 'mockAction'] : ['condition', 'mockCondition'];
  const port = call?.name ?? condition;
  const who = port ? `The ${kind} "${port}"` : 'The handler';
  let fix = port
    ? 'after an await or in a callback. Move the call to the start of its function.'
    : 'after an await or in a callback. Move the call into a condition or an action, which can inject at any time, or above the first await.';
  if (engine.host === plainHost) {
    fix = port
      ? `in a runtime that has no Angular. Replace it with ${mock}(trigger, '${port}', …), or run the trigger in TestBed.`
      : 'in a runtime that has no Angular. Move the call into a condition or an action, which a test can mock, or run the trigger in TestBed.';
  }
  const explained = libraryError(
    `${who} of trigger "${trigger.id}" called inject() ${fix} (NG0203)`,
  );
  explained.cause = error;
  return explained;
}
