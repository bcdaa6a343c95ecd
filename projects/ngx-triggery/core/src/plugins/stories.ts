import type { Engine } from '../kernel/engine';

export function recordStories(engine: Engine): void {
  void engine;
}
