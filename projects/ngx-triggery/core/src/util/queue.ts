interface Link<T> {
  readonly item: T;
  next: Link<T> | undefined;
}

/** First in, first out. Unlike an array's, its `shift` stays fast however long it is. */
export class Queue<T> {
  #first: Link<T> | undefined;
  #last: Link<T> | undefined;

  get first(): T | undefined {
    return this.#first?.item;
  }

  get last(): T | undefined {
    return this.#last?.item;
  }

  push(item: T): void {
    const link = { item, next: undefined };
    if (this.#last) this.#last.next = link;
    else this.#first = link;
    this.#last = link;
  }

  shift(): T | undefined {
    const link = this.#first;
    this.#first = link?.next;
    if (!this.#first) this.#last = undefined;
    return link?.item;
  }

  forEach(visit: (item: T) => void): void {
    for (let link = this.#first; link; link = link.next) visit(link.item);
  }
}
