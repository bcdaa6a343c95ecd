import ts from 'typescript';
import { variablesIn } from '../../tools/analysis/syntax.cjs';
import { namesUsedIn, removeImports } from '../source/imports.cjs';
import type { Pass } from './pass.cjs';

const RENAMED = new Map([
  ['ActionOptions', 'HelperOptions'],
  ['ReactorOptions', 'RegistrationOptions'],
]);

/** The exports that are gone, each with its fix. */
const GONE = new Map([
  ['buildTrigger', 'Use createTrigger.'],
  ['TriggerBuilder', 'Pass a part of a TriggerConfig around, and spread it into createTrigger.'],
  ['injectInlineTrigger', 'Use injectTask with `events`.'],
  ['InlineTriggerConfig', 'A task takes its handler, and then TaskOptions.'],
  ['ActionChannel', 'runtime.actions$(trigger, name) gives an Observable of the payloads.'],
]);

export function renameTypes(pass: Pass): void {
  for (const file of pass.analysis.files) {
    for (const specifier of specifiersIn(file)) {
      const { propertyName, name } = specifier;
      const successor = RENAMED.get((propertyName ?? name).text);
      if (!successor) continue;
      const editor = pass.editorOf(file);
      const variables = variablesIn(file);
      if (propertyName) {
        editor.replace(propertyName, successor);
      } else if (ts.isExportSpecifier(specifier) || variables.some((v) => v.text === successor)) {
        editor.replace(name, `${successor} as ${name.text}`);
      } else {
        for (const use of variables) if (use.text === name.text) editor.replace(use, successor);
      }
    }
  }
}

/** Takes out the imports that other steps have left unused, and tells of those that lead nowhere. */
export function clearImports(pass: Pass): void {
  for (const file of pass.analysis.files) {
    const unused: ts.ImportSpecifier[] = [];
    for (const specifier of specifiersIn(file)) {
      const { text } = specifier.propertyName ?? specifier.name;
      const fix = GONE.get(text);
      if (!fix && text !== 'injectAction') continue;
      if (ts.isImportSpecifier(specifier) && !namesUsedIn(file.text).has(specifier.name.text)) {
        unused.push(specifier);
      } else if (fix) {
        pass.note(specifier, `${text} is gone. ${fix}`);
      }
    }
    if (unused.length > 0) removeImports(pass.editorOf(file), unused);
  }
}

/** The names that a file imports from the library, or exports from it again. */
function specifiersIn(file: ts.SourceFile): ts.ImportOrExportSpecifier[] {
  return file.statements.flatMap((node): readonly ts.ImportOrExportSpecifier[] => {
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) return [];
    if (!/^.ngx-triggery(\/core)?.$/.test(node.moduleSpecifier?.getText() ?? '')) return [];
    const list = ts.isImportDeclaration(node)
      ? node.importClause?.namedBindings
      : node.exportClause;
    return list && (ts.isNamedImports(list) || ts.isNamedExports(list)) ? list.elements : [];
  });
}
