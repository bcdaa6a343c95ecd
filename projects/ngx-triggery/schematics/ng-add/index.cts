import type { Rule } from '@angular-devkit/schematics';
import { addImport } from '../source/imports.cjs';
import { selectProject } from '../workspace/project.cjs';
import {
  addRootProvider,
  insertProvider,
  manualStep,
  type RootProvider,
} from '../workspace/root-providers.cjs';

const provideTriggery: RootProvider = {
  name: 'provideTriggery',
  isProvidedBy: () => true,
  write(editor, site) {
    insertProvider(editor, site, `${addImport(editor, 'provideTriggery', 'ngx-triggery')}()`);
  },
};

export function ngAdd(options: { project?: string }): Rule {
  return async (tree, { logger }) => {
    const project = await selectProject(tree, options.project);
    try {
      const changed = addRootProvider(tree, project, provideTriggery);
      logger.info(
        changed.length > 0
          ? `Added provideTriggery() to ${changed.join(' and ')}.`
          : `"${project.name}" already has provideTriggery().`,
      );
    } catch (error) {
      const imports = [`import { provideTriggery } from 'ngx-triggery';`];
      logger.warn(manualStep(error, imports, 'provideTriggery()'));
    }
    const where = project.root === '' ? '' : ` --project ${project.name}`;
    logger.info(
      `Next, write a rule:\n  ng generate ngx-triggery:trigger welcome --events user:signed-in --actions showToast${where}`,
    );
  };
}
