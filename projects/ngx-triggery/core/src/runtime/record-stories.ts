import type { Engine } from '../kernel/engine';
import { install } from '../plugins/install';
import { Stories } from '../plugins/stories';
import { inspectorOf } from './inspectors';

/** Adds each run's story to the inspector's notes on it. Returns the function that stops this. */
export function recordStories(engine: Engine): () => void {
  const stories = new Stories(engine, (run, story) => {
    const notes = inspectorOf(engine)?.notesOf(run);
    if (notes) notes.story = story;
  });
  return install(engine, stories);
}
