// Development only. Angular's own error names neither the trigger nor the way out.
import { libraryError } from '../util/errors';
import { plainHost, type Host } from './host';
import type { RunView } from './views';

/**
 * If `inject()` was called with no injection context, gives an error that has the fix. Any other
 * error comes back as it is.
 *
 * @param port The condition or action whose function threw, if it wasn't the handler.
 */
export function explainInjection(
  error: unknown,
  { trigger }: RunView,
  host: Host,
  port?: { readonly kind: 'condition' | 'action'; readonly name: string },
): unknown {
  if (!(error instanceof Error) || !error.message.startsWith('NG0203')) return error;
  const who = port ? `The ${port.kind} "${port.name}"` : 'The handler';
  const mock = port?.kind === 'condition' ? 'mockCondition' : 'mockAction';
  let fix =
    'after an await or in a callback. Move the call into a condition or an action, which can inject at any time, or above the first await.';
  if (host === plainHost) {
    fix = port
      ? `in a runtime that has no Angular. Replace it with ${mock}(trigger, '${port.name}', …), or run the trigger in TestBed.`
      : 'in a runtime that has no Angular. Move the call into a condition or an action, which a test can mock, or run the trigger in TestBed.';
  } else if (port) {
    fix = 'after its injector was destroyed.';
  }
  const explained = libraryError(
    `${who} of trigger "${trigger.id}" called inject() ${fix} (NG0203)`,
  );
  explained.cause = error;
  return explained;
}
