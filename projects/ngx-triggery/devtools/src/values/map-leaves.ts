import type { ɵKept } from 'ngx-triggery/core';
import type { KeptObject } from './kept';

export type Leaf = string | number | bigint;

/** Angular's headers and parameters, and many a form, give a field as `{ name, value }`. */
const LABELS = ['name', 'key', 'param', 'field', 'id', 'type'];

/**
 * Copies a value, with each text and number changed.
 *
 * @param change Also gets the names of the fields that lead to the leaf.
 */
export function mapLeaves(
  root: ɵKept,
  change: (leaf: Leaf, names: readonly string[]) => Leaf,
  changeKey: (key: string, index: number) => string = (key) => key,
): ɵKept {
  function copy(value: ɵKept, names: readonly string[]): ɵKept {
    if (typeof value === 'boolean' || value == null) return value;
    if (typeof value !== 'object') return change(value, names);
    const text = (part: string): string => String(change(part, names));
    switch (value.kind) {
      case 'object':
        return { ...value, fields: copyFields(value.fields, names) };
      case 'error':
        return {
          ...value,
          message: text(value.message),
          stack: text(value.stack),
          cause: copy(value.cause, names),
          fields: copyFields(value.fields, names),
        };
      case 'array':
      case 'set':
      case 'map':
        return { ...value, items: value.items.map((item) => copyItem(item, names)) };
      case 'url': {
        const href = text(value.text);
        return href.includes(':') ? { ...value, text: href } : href;
      }
      default:
        return value;
    }
  }

  function copyFields(
    fields: KeptObject['fields'],
    names: readonly string[],
  ): KeptObject['fields'] {
    const labels = fields.filter(([key]) => LABELS.includes(key)).map(([, label]) => label);
    return fields.map(([key, part], index) => {
      const path = [...names, key, ...(key === 'value' ? labels.filter(isText) : [])];
      return [changeKey(key, index), copy(part, path)];
    });
  }

  /** A pair is a field: so a Map gives its entries, and so does `[...formData]`. */
  function copyItem(item: ɵKept, names: readonly string[]): ɵKept {
    if (typeof item !== 'object' || item?.kind !== 'array' || item.size !== 2) {
      return copy(item, names);
    }
    const path = [...names, ...item.items.slice(0, 1).filter(isText)];
    return { ...item, items: item.items.map((part, at) => copy(part, at ? path : names)) };
  }

  return copy(root, []);
}

function isText(value: ɵKept): value is string {
  return typeof value === 'string';
}
