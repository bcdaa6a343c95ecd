// What a user sees in an editor, through TypeScript's language service.
import { resolve } from 'node:path';
import ts from 'typescript';

const root = resolve(__dirname, '../../../..');
const path = (name: string) => resolve(root, 'tmp', name);

const HEAD = `import { defineTrigger, injectAction, injectEvent, typed } from 'ngx-triggery';
import { cleared, searched } from './events';
import { search } from './trigger';
const base = { id: 'a', events: [searched] };
`;

const mistakes: [code: string, error: string][] = [
  [
    `injectEvent(searched)(1);`,
    `Argument of type 'number' is not assignable to parameter of type 'string'.`,
  ],
  [`injectEvent(searched)();`, `Expected 1 arguments, but got 0.`],
  [
    `defineTrigger({ id: 'a', events: ['searched'], handler() {} });`,
    `Type 'string' is not assignable to type 'EventDefinition<unknown, string>'.`,
  ],
  [
    `defineTrigger({ ...base, conditions: { user: () => 1 }, required: ['usr'], handler() {} });`,
    `Type '"usr"' is not assignable to type '"user"'.`,
  ],
  [
    `defineTrigger({ ...base, conditions: { user: 'ann' }, handler() {} });`,
    `Type 'string' is not assignable to type '(() => unknown) | Typed<unknown>'.`,
  ],
  [
    `defineTrigger({ ...base, conditions: { user: typed<string>() }, handler: ({ conditions }) => conditions.user.length });`,
    `'conditions.user' is possibly 'undefined'.`,
  ],
  [
    `defineTrigger({ ...base, actions: { save: (id: number) => id }, handler: ({ actions }) => actions.save('1') });`,
    `Argument of type 'string' is not assignable to parameter of type 'number'.`,
  ],
  [
    `defineTrigger({ ...base, actions: { save: (id: number) => id }, handler: ({ actions }) => actions.saev(1) });`,
    `Property 'saev' does not exist on type 'DefinedActions<{ save: (id: number) => number; }>'.`,
  ],
  [
    `defineTrigger({ ...base, handler: ({ fire }) => fire(cleared, 1) });`,
    `Expected 1 arguments, but got 2.`,
  ],
  [
    `defineTrigger({ ...base, concurrency: 'keep-last', handler() {} });`,
    `Type '"keep-last"' is not assignable to type 'Concurrency | undefined'. Did you mean '"keep-latest"'?`,
  ],
  [
    `injectAction(search, 'fnd', () => []);`,
    `Argument of type '"fnd"' is not assignable to parameter of type '"find"'.`,
  ],
  [
    `injectAction(search, 'find', () => 1);`,
    `Type 'number' is not assignable to type 'string[] | Observable<string[]> | PromiseLike<string[] | Observable<string[]>>'.`,
  ],
];

const files: Record<string, string> = {
  [path('events.ts')]: `import { defineEvent, typed } from 'ngx-triggery';
export const searched = defineEvent('books:searched', typed<string>());
export const cleared = defineEvent('books:cleared');`,
  [path('trigger.ts')]: `import { abortable, defineTrigger } from 'ngx-triggery';
import { searched } from './events';
export const search = defineTrigger({
  id: 'search',
  events: [searched],
  conditions: { language: () => 'en' },
  actions: { find: abortable((text: string) => [text]) },
  when: ({ conditions }) => !!conditions.language,
  handler({ conditions, actions }) {
    actions.debounce(5).find(conditions.language);
    return actions.find('');
  },
});`,
  [path('page.ts')]: `import { injectEvent } from 'ngx-triggery';
import { searched } from './events';
injectEvent(searched);`,
};

const mistakesFile = path('mistakes.ts');
const config = ts.readConfigFile(resolve(root, 'tsconfig.json'), (file) => ts.sys.readFile(file));
const { options } = ts.parseJsonConfigFileContent({ ...config.config, include: [] }, ts.sys, root);
const sources = { ...files, [mistakesFile]: HEAD + mistakes.map(([code]) => code).join('\n') };
const read = (file: string) => sources[file] ?? ts.sys.readFile(file);
const service = ts.createLanguageService({
  getCompilationSettings: () => ({ ...options, types: [] }),
  getScriptFileNames: () => Object.keys(sources),
  getScriptVersion: () => '1',
  getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file) ?? ''),
  getCurrentDirectory: () => root,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  fileExists: (file) => read(file) !== undefined,
  readFile: read,
});

describe('the commonest mistakes', () => {
  const errors = service
    .getSemanticDiagnostics(mistakesFile)
    .map(({ file, start, messageText }) => ({
      index: file!.getLineAndCharacterOfPosition(start!).line - HEAD.split('\n').length + 1,
      text: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));

  it.each(mistakes.map((mistake, index) => [...mistake, index] as const))(
    '%s gives one readable line',
    (_, error, index) => {
      expect(errors.filter((found) => found.index === index).map(({ text }) => text)).toEqual([
        error,
      ]);
    },
  );
});

describe.each([
  ['an event', 'events.ts', 'searched'],
  ['a condition', 'trigger.ts', 'language'],
  ['an action', 'trigger.ts', 'find'],
])('for %s', (_, name, word) => {
  const file = path(name);
  const position = files[file]!.indexOf(word);
  const uses = Object.entries(files).flatMap(([fileName, text]) =>
    [...text.matchAll(new RegExp(`(?<!:)\\b${word}\\b`, 'g'))].map(
      ({ index }) => `${fileName}:${index}`,
    ),
  );
  const placesOf = (found: readonly ts.DocumentSpan[] = []) =>
    found
      .filter(({ fileName }) => fileName in files)
      .map(({ fileName, textSpan }) => `${fileName}:${textSpan.start}`);

  it('Find References gives each use', () => {
    expect(placesOf(service.getReferencesAtPosition(file, position)).sort()).toEqual(uses.sort());
  });

  it('Rename changes each use', () => {
    expect(placesOf(service.findRenameLocations(file, position, false, false, {})).sort()).toEqual(
      uses.sort(),
    );
  });
});
