import { type Files, lines, newWorkspace, run, withTriggerySources } from './workspace';

export const CART = 'src/app/cart.ts';
export const TRIGGER = 'src/app/limit.trigger.ts';

let app: Files;
beforeAll(async () => (app = withTriggerySources(await newWorkspace())));

/** Runs extract-trigger on a file with this text. */
export function extract(source: string, options: object = {}, more: Files = {}) {
  const files = { ...app, [CART]: source, ...more };
  return run('extract-trigger', { file: CART, name: 'limit', ...options }, files);
}

/** A service with this constructor and these further members. */
export function cart(constructorBody: string, members = ''): string {
  return lines(
    `import { computed, effect, inject, signal, untracked } from '@angular/core';`,
    `import * as ng from '@angular/core';`,
    `import { HttpClient } from '@angular/common/http';`,
    `import { Subject } from 'rxjs';`,
    `export class Cart {`,
    `  constructor() {`,
    `    ${constructorBody}`,
    `  }`,
    `  count = signal(0);`,
    `  total = signal(0);`,
    `  double = computed(() => this.count() * 2);`,
    `  ${members}`,
    `}`,
  );
}

/** The same class as a service of which the application has one instance. */
export function rootCart(constructorBody: string, members = ''): string {
  const decorator = `@ng.Injectable({ providedIn: 'root' })`;
  return cart(constructorBody, members).replace('export class', `${decorator} export class`);
}
