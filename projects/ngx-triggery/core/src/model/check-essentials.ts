import { libraryError } from '../util/errors';

/** What production checks of a config: the mistakes that would otherwise pass in silence. */
export function checkEssentials(config: {
  readonly id: string;
  readonly events?: readonly unknown[];
  readonly schedule?: string;
  readonly concurrency?: string;
}): void {
  const { id, events, schedule, concurrency } = config;
  const holds = {
    id,
    events: events?.length,
    schedule: /^(microtask|sync)$/.test(schedule ?? 'sync'),
    concurrency: /^(take-(latest|every|first)|exhaust|queue|sync|keep-latest|share)$/.test(
      concurrency ?? 'sync',
    ),
  };
  for (const [field, valid] of Object.entries(holds)) {
    if (!valid) throw libraryError(`Invalid "${field}" of trigger "${id}"`);
  }
}
