import { ɵgetOrCreate, type RuntimeConfig, type ɵEngine, type ɵKept } from 'ngx-triggery/core';
import type { KeptObject } from './kept';

/** What stands in for a secret. */
export const HIDDEN = '[hidden]';

const DEFAULT_NAMES = [
  'password',
  'passwd',
  'pwd',
  'passphrase',
  'passcode',
  'token',
  'jwt',
  'secret',
  'apiKey',
  'privateKey',
  'authorization',
  'cookie',
  'cardNumber',
  'cardNo',
  'ccNumber',
  'creditCard',
  'cvc',
  'cvv',
];

/** A shorter secret would be found inside other texts by chance. */
const MIN_LENGTH_TO_SEEK = 6;

/** A field inside a text: in a query or a form's body, and in JSON. */
const FIELDS_IN_TEXT = [
  /((?:^|[?&#])([\w.%-]{1,64})=)([^&#\s"']+)/g,
  /("([\w -]{1,64})"\s*:\s*")([^"\\]*(?:\\.[^"\\]*)*)/g,
];

/**
 * Gives a value less its secrets.
 *
 * @param name That of the event or action which it belongs to. It counts only for a bare string.
 * @param isField Whether that name counts for all that the value holds, as a condition's does.
 */
export type Hide = (value: ɵKept, name?: string, isField?: boolean) => ɵKept;

interface Hiding {
  readonly value: ɵKept;
  readonly found: readonly string[];
}

const all = /* @__PURE__ */ new WeakMap<ɵEngine, Secrets>();

export function secretsOf(engine: ɵEngine): Secrets {
  const { secrets = [] } = engine.settings as RuntimeConfig;
  return ɵgetOrCreate(all, engine, () => new Secrets([...DEFAULT_NAMES, ...secrets]));
}

/** Hides the values of fields by their names. A value keeps its shape, so that a copied test still runs. */
export class Secrets {
  readonly #names: readonly string[];
  /** The panel reads every run four times a second. */
  readonly #done = new WeakMap<object, Hiding>();

  constructor(names: readonly string[]) {
    this.#names = names.map((name) => wordsOf(name).join('')).filter(Boolean);
  }

  /**
   * Hides the secrets of values that belong together. What one of them holds under a secret's name is
   * hidden in all, since a handler passes it on.
   *
   * @param map Copies the whole, with each of its values put through `hide`.
   * @param found The secrets that are known already. It gets those of the whole.
   */
  hideIn<T>(whole: T, map: (whole: T, hide: Hide) => T, found = new Set<string>()): T {
    const byName = map(whole, (value, name = '', isField = false) => {
      const isSecret = (isField || typeof value === 'string') && this.#isSecret(name);
      const hiding = this.#hide(value, isSecret);
      for (const secret of hiding.found) found.add(secret);
      return hiding.value;
    });
    if (!found.size) return byName;
    const longestFirst = [...found].sort((a, b) => b.length - a.length);
    return map(byName, (value) => mapLeaves(value, (leaf) => without(longestFirst, leaf)));
  }

  #hide(value: ɵKept, isSecret: boolean): Hiding {
    const make = (): Hiding => {
      const found: string[] = [];
      const hideLeaf = (leaf: Leaf, names: readonly string[]): Leaf => {
        if (!isSecret && !names.some((name) => this.#isSecret(name))) {
          return typeof leaf === 'string' ? this.#hideInText(leaf, found) : leaf;
        }
        // That it was empty is what a bug report needs to say.
        if (leaf === '') return leaf;
        found.push(String(leaf));
        return HIDDEN;
      };
      return { value: mapLeaves(value, hideLeaf), found };
    };
    return typeof value === 'object' && value && !isSecret
      ? ɵgetOrCreate(this.#done, value, make)
      : make();
  }

  #hideInText(text: string, found: string[]): string {
    const hideField = (field: string, start: string, name: string, value: string): string => {
      if (!value || !this.#isSecret(name)) return field;
      found.push(value);
      return start + HIDDEN;
    };
    return FIELDS_IN_TEXT.reduce((rest, pattern) => rest.replace(pattern, hideField), text);
  }

  /** A secret's name must end where a word does: `csrftoken` and `tokens` are secrets, `tokenizer` isn't. */
  #isSecret(name: string): boolean {
    let start = '';
    return wordsOf(name).some((word) => {
      start += word;
      return this.#names.some((secret) => start.endsWith(secret) || start.endsWith(`${secret}s`));
    });
  }
}

type Leaf = string | number | bigint;

function wordsOf(name: string): string[] {
  const words = name.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

function without(secrets: readonly string[], leaf: Leaf): Leaf {
  const long = secrets.filter(({ length }) => length >= MIN_LENGTH_TO_SEEK);
  if (typeof leaf !== 'string') return long.includes(String(leaf)) ? HIDDEN : leaf;
  if (secrets.includes(leaf)) return HIDDEN;
  const hideAll = (part: string): string =>
    long.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), part);
  return leaf.split(HIDDEN).map(hideAll).join(HIDDEN);
}

/** Copies a value, with each text and number changed. `names` are those of the fields that lead to it. */
function mapLeaves(
  value: ɵKept,
  change: (leaf: Leaf, names: readonly string[]) => Leaf,
  names: readonly string[] = [],
): ɵKept {
  if (typeof value === 'boolean' || value == null) return value;
  if (typeof value !== 'object') return change(value, names);
  const inner = (part: ɵKept, ...keys: ɵKept[]): ɵKept =>
    mapLeaves(part, change, [...names, ...keys.filter((key) => typeof key === 'string')]);
  const text = (part: string): string => String(change(part, names));
  const fieldsOf = ({ fields }: Pick<KeptObject, 'fields'>): KeptObject['fields'] => {
    // Angular's headers and parameters, and many a form, list their fields as { name, value }.
    const label = fields.find(([key]) => /^(name|key|param)$/.test(key))?.[1];
    return fields.map(([key, part]) => [key, inner(part, key, key === 'value' && label)]);
  };
  switch (value.kind) {
    case 'object':
      return { ...value, fields: fieldsOf(value) };
    case 'error': {
      const texts = { message: text(value.message), stack: text(value.stack) };
      return { ...value, ...texts, cause: inner(value.cause), fields: fieldsOf(value) };
    }
    case 'array':
    case 'set':
      return { ...value, items: value.items.map((item) => inner(item)) };
    case 'map':
      return { ...value, items: value.items.map((entry) => mapEntry(entry, inner)) };
    case 'url': {
      const href = text(value.text);
      return href === HIDDEN ? href : { ...value, text: href };
    }
    default:
      return value;
  }
}

function mapEntry(entry: ɵKept, inner: (part: ɵKept, key?: ɵKept) => ɵKept): ɵKept {
  if (typeof entry !== 'object' || entry?.kind !== 'array') return entry;
  const [key] = entry.items;
  return { ...entry, items: entry.items.map((part, at) => (at ? inner(part, key) : inner(part))) };
}
