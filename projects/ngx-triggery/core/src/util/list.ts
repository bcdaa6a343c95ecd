/** What an item of a `List` carries. Only the list touches these. */
export interface Link<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** An ordered list whose items hold their own links: adding or removing one allocates nothing. */
export class List<T extends Link<T>> {
  #first: T | undefined;
  #last: T | undefined;

  get first(): T | undefined {
    return this.#first;
  }

  /** A copy, which is safe to walk while the list changes. */
  get items(): T[] {
    const items: T[] = [];
    for (let item = this.#first; item; item = item.next) items.push(item);
    return items;
  }

  add(item: T): void {
    item.previous = this.#last;
    if (this.#last) this.#last.next = item;
    else this.#first = item;
    this.#last = item;
  }

  remove(item: T): void {
    const { previous, next } = item;
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    item.previous = undefined;
    item.next = undefined;
  }
}
