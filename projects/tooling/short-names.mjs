// An app's minifier can't rename the members of an object, and the kernel's are much of its weight.
// So the build renames them, alike in all entry points. The source maps still lead to the long names.
import { build } from 'esbuild';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** Files whose objects no user gets to see, but for the members that a public type declares too. */
const INTERNAL =
  /\/(core\/src\/(kernel\/|options\/(attempts|line)\.|in-run\/(wait|look-back|recent-fires)\.|util\/queue)|src\/(directives\/directive-use|status\/(board|tally|bells)\.|runtime\/angular-host|helpers\/(binding|use|event-args)|scopes\/scope-site)|outbox\/src\/(?!format|options|define-outbox|listing|index)|testing\/src\/outbox-disk)/;

/** Minified code's commonest letters come first, since gzip spends fewer bits on those than on esbuild's choice. */
const LETTERS = [...'etnriosaucldhfpmgvbywkxjqz'];
const SHORT_NAMES = ['', ...LETTERS].flatMap((first) => LETTERS.map((second) => first + second));

/** Renames the internal members in the bundles of `folder`. */
export async function shortenNames(tsconfig, folder) {
  const { internal, others } = memberNames(tsconfig);
  // A name is safe to change everywhere if all its uses in the library are of an internal member.
  const names = [...internal].filter((name) => !others.has(name));
  const core = fs.readFileSync(`${folder}/ngx-triggery-core.mjs`, 'utf8');
  const uses = new Map(names.map((name) => [name, core.split(`.${name}`).length]));
  names.sort((a, b) => uses.get(b) - uses.get(a));
  const free = SHORT_NAMES.filter((name) => !others.has(name));
  await build({
    entryPoints: [`${folder}/*.mjs`],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    allowOverwrite: true,
    charset: 'utf8',
    sourcemap: true,
    tsconfigRaw: {},
    mangleProps: new RegExp(`^(${names.join('|')})$`),
    mangleCache: Object.fromEntries(names.map((name, index) => [name, free[index]])),
  });
}

/** The names of the library's internal members, and all the other member names that it uses. */
function memberNames(tsconfig) {
  const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    path.dirname(tsconfig),
  );
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const internal = new Set();
  const others = new Set();
  const visit = (node) => {
    const name = memberName(node);
    if (name) (isInternal(symbolsOf(name, checker)) ? internal : others).add(name.text);
    for (const word of quotedNames(node, checker)) others.add(word);
    ts.forEachChild(node, visit);
  };
  for (const file of fileNames) visit(program.getSourceFile(file));
  return { internal, others };
}

/** The name of the member that a node declares, reads or destructures. */
function memberName(node) {
  const isDestructured =
    ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
  const isMember =
    isDestructured ||
    ts.isPropertyAccessExpression(node) ||
    ts.isObjectLiteralElementLike(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node);
  const name = isMember ? (node.propertyName ?? node.name) : undefined;
  return name && ts.isIdentifier(name) ? name : undefined;
}

/** What the name stands for. In an object literal, that is the member of the type that it is meant to have. */
function symbolsOf(name, checker) {
  const { parent } = name.parent;
  const membersOf = (type) =>
    alternativesOf(type).flatMap((one) => one.getProperty(name.text) ?? []);
  if (ts.isObjectBindingPattern(parent)) return membersOf(checker.getTypeAtLocation(parent));
  const expected =
    ts.isObjectLiteralExpression(parent) && !ts.isPropertyAccessExpression(name.parent)
      ? membersOf(checker.getContextualType(parent))
      : [];
  return expected.length ? expected : [checker.getSymbolAtLocation(name)];
}

function isInternal(symbols) {
  const declarations = symbols.flatMap((symbol) => symbol?.declarations ?? []);
  return (
    declarations.length > 0 &&
    declarations.every((one) => INTERNAL.test(one.getSourceFile().fileName))
  );
}

/** The members that a node names by a string, which no renaming would reach. */
function quotedNames(node, checker) {
  const isIn = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword;
  const key = isIn ? node.left : ts.isElementAccessExpression(node) && node.argumentExpression;
  if (key) return alternativesOf(checker.getTypeAtLocation(key)).map((type) => type.value);
  if (!ts.isDecorator(node)) return [];
  const [, url] = /templateUrl: '(.*?)'/.exec(node.getText()) ?? [];
  const file = url && path.resolve(node.getSourceFile().fileName, '..', url);
  const template = node.getText() + (file ? fs.readFileSync(file, 'utf8') : '');
  return template.match(/(?<=\.)\w+/g) ?? [];
}

function alternativesOf(type) {
  if (!type) return [];
  return type.isUnion() ? type.types : [type];
}
