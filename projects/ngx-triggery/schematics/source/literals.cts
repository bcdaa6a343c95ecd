// Turns users' text into code that means that text.
import ts from 'typescript';

export function stringLiteral(text: string, quote = "'"): string {
  const escaped = [...text].map((character) => {
    if (character === quote) return `\\${quote}`;
    return character === '"' ? character : JSON.stringify(character).slice(1, -1);
  });
  return `${quote}${escaped.join('')}${quote}`;
}

export function propertyKey(name: string): string {
  return isIdentifierName(name) ? name : stringLiteral(name);
}

export function memberAccess(object: string, name: string): string {
  return isIdentifierName(name) ? `${object}.${name}` : `${object}[${stringLiteral(name)}]`;
}

/** A name like `wanted` that is neither in `taken` nor a reserved word. It joins `taken`. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name) || isReservedWord(name); count++) name = `${wanted}${count}`;
  taken.add(name);
  return name;
}

export function capitalize(word: string): string {
  const [first = '', ...rest] = word;
  return first.toUpperCase() + rest.join('');
}

/** The words of a name in any style, in lower case. */
export function wordsOf(name: string): string[] {
  const spaced = name
    .normalize()
    .replace(/['’]/g, '')
    .replace(/([\p{Ll}\p{Nd}])(\p{Lu})/gu, '$1 $2')
    .toLowerCase();
  return spaced.match(/[\p{ID_Start}\p{Nd}][\p{ID_Start}\p{Nd}\p{Mn}\p{Mc}]*/gu) ?? [];
}

export function camelCase(name: string): string {
  return wordsOf(name)
    .map((word, index) => (index ? capitalize(word) : word))
    .join('');
}

/** The key of a member of an object literal, where a plain `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === '__proto__' ? `['__proto__']` : propertyKey(name);
}

function isIdentifierName(text: string): boolean {
  const isAllowed = (character: string, index: number): boolean =>
    (index ? ts.isIdentifierPart : ts.isIdentifierStart)(
      character.codePointAt(0) ?? 0,
      ts.ScriptTarget.ES2022,
    );
  return text !== '' && [...text].every(isAllowed);
}

function isReservedWord(name: string): boolean {
  const kind = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
  if (kind === undefined) return name === 'arguments' || name === 'eval';
  return kind <= ts.SyntaxKind.LastFutureReservedWord || kind === ts.SyntaxKind.AwaitKeyword;
}
