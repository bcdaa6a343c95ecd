/** Collects garbage and reads the heap's size. Needs V8's `--expose-gc`. */
export async function settledHeap(read: () => number): Promise<number> {
  // A pending change detection or a weak reference keeps objects until the next task.
  for (let pass = 0; pass < 3; pass++) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    globalThis.gc!();
  }
  return read();
}
