import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');
const core = ['rxjs', 'ngx-triggery/core'];
const angular = [...core, '@angular/core', '@angular/common'];
const addOn = [...angular, 'ngx-triggery'];

/** The packages that each source folder may import. The demo may import any, by name. */
const layers = {
  'projects/ngx-triggery/core/src': ['rxjs'],
  'projects/ngx-triggery/core/testing/src': core,
  'projects/ngx-triggery/src': [...angular, '@angular/core/primitives/signals'],
  'projects/ngx-triggery/testing/src': [
    ...addOn,
    'ngx-triggery/core/testing',
    'ngx-triggery/outbox',
    '@angular/core/testing',
  ],
  'projects/ngx-triggery/dom/src': addOn,
  'projects/ngx-triggery/socket/src': addOn,
  'projects/ngx-triggery/outbox/src': addOn,
  'projects/ngx-triggery/ngrx/src': [...addOn, '@ngrx/store'],
  'projects/ngx-triggery/devtools/src': [...addOn, 'ngx-triggery/outbox'],
  src: undefined,
};

const isInside = (folder, file) => file.startsWith(path.join(root, folder) + path.sep);

/** An ESLint rule: imports point down the layers, and no relative import leaves its entry point. */
export const entryPointImports = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      layer: '{{folder}} may not import "{{name}}". It may import: {{allowed}}.',
      relative: '"{{name}}" leaves {{folder}}. Import the other entry point by its package name.',
    },
  },
  create(context) {
    const folder = Object.keys(layers).find((layer) => isInside(layer, context.filename));
    if (!folder) return {};
    const allowed = layers[folder];

    function check({ source }) {
      const name = source?.value;
      if (typeof name !== 'string') return;
      if (name.startsWith('.')) {
        if (isInside(folder, path.resolve(path.dirname(context.filename), name))) return;
        context.report({ node: source, messageId: 'relative', data: { name, folder } });
      } else if (allowed && !allowed.includes(name)) {
        const data = { name, folder, allowed: allowed.join(', ') };
        context.report({ node: source, messageId: 'layer', data });
      }
    }

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
