import type { ESLint, Linter } from 'eslint';

/** The lint rules of ngx-triggery. `configs.recommended` turns them all on, under the name `triggery`. */
declare const plugin: ESLint.Plugin & {
  readonly configs: { readonly recommended: Linter.Config };
};

export = plugin;
