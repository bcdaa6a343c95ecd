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
