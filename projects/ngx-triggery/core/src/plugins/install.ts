import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import type { FireView } from '../kernel/views';

/** The plugins of one runtime, as one. The first to be installed is asked first, and wraps the others. */
class Plugins implements Plugin {
  readonly all: readonly Plugin[];
  /** Each is absent unless some plugin has it, so that the kernel can leave out what it costs. */
  readonly wrapRun: Plugin['wrapRun'];
  readonly wrapCall: Plugin['wrapCall'];

  constructor(all: readonly Plugin[]) {
    this.all = all;
    for (const plugin of [...all].reverse()) {
      const { wrapRun = (_, proceed) => proceed(), wrapCall = (_, __, proceed) => proceed() } =
        this;
      if (plugin.wrapRun) {
        this.wrapRun = (run, proceed) => plugin.wrapRun?.(run, () => wrapRun(run, proceed));
      }
      if (plugin.wrapCall) {
        this.wrapCall = (run, call, proceed) =>
          plugin.wrapCall?.(run, call, () => wrapCall(run, call, proceed));
      }
    }
  }

  cancelFire(fire: FireView): string | undefined {
    for (const plugin of this.all) {
      const reason = plugin.cancelFire?.(fire);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }

  record(record: LifecycleRecord): void {
    for (const plugin of this.all) plugin.record?.(record);
  }
}

/** Installs a plugin. Returns the function that takes it out again. */
export function install({ services, disposed }: Engine, plugin: Plugin): () => void {
  const installed = (): readonly Plugin[] => (services.plugins as Plugins | undefined)?.all ?? [];
  const set = (all: readonly Plugin[]): void =>
    services.configure({ plugins: all.length ? new Plugins(all) : undefined });
  set([...installed(), plugin]);
  if (disposed) plugin.record?.({ type: 'disposed' });
  return () => set(installed().filter((other) => other !== plugin));
}

/** The installed plugin of a class. */
export function findPlugin<T extends Plugin>(
  engine: Engine,
  type: abstract new (...args: never[]) => T,
): T | undefined {
  const all = (engine.services.plugins as Plugins | undefined)?.all;
  return all?.find((plugin) => plugin instanceof type) as T | undefined;
}
