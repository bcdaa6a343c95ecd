// Gives this process a page and a zoneless TestBed, as the `zoneless` project of Jest has.
import '@angular/compiler';
import { JSDOM } from 'jsdom';
import { createRequire } from 'node:module';

const { window } = new JSDOM('<!doctype html><title></title>', { url: 'http://localhost' });
const names = Object.getOwnPropertyNames(window).filter(
  (name) => !(name in globalThis) && !name.startsWith('_'),
);
for (const name of names) globalThis[name] = window[name];

// Angular looks for the page as it loads, so this comes second.
const require = createRequire(import.meta.url);
const { setupZonelessTestEnv } = require('jest-preset-angular/setup-env/zoneless');
setupZonelessTestEnv({ errorOnUnknownElements: true, errorOnUnknownProperties: true });

// What tells a browser with Angular from plain Node, and what a page won't take from Node.
const withPage = {
  window,
  document: window.document,
  ngDevMode: globalThis.ngDevMode,
  Event: window.Event,
  CustomEvent: window.CustomEvent,
  addEventListener: window.addEventListener.bind(window),
  removeEventListener: window.removeEventListener.bind(window),
};
const withoutPage = {
  window: undefined,
  document: undefined,
  ngDevMode: undefined,
  Event,
  CustomEvent,
  addEventListener: undefined,
  removeEventListener: undefined,
};

/** Core's specs run without the page. */
export function showPage(isShown) {
  Object.assign(globalThis, isShown ? withPage : withoutPage);
}
