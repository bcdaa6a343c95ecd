/** A set of thrown values. Objects are held weakly, since a stream's run may last for days. */
export class ErrorSet {
  // Made at first need: each aborted run has one of these, and most stay empty.
  #objects: WeakSet<object> | undefined;
  #values: Set<unknown> | undefined;

  add(error: unknown): void {
    if (Object(error) === error) {
      this.#objects ??= new WeakSet();
      this.#objects.add(error as object);
    } else {
      this.#values ??= new Set();
      this.#values.add(error);
    }
  }

  has(error: unknown): boolean {
    return !!(this.#objects?.has(error as object) || this.#values?.has(error));
  }
}
