import { atWorkspaceVersion } from '../packed.mjs';
import { jest, karma, vitest } from './test-runners.mjs';

/** Between them, these apps cover each kind of app, test runner and way to install. */
export const targets = {
  20: {
    title: 'Angular 20, NgModule, zone.js, Karma with Jasmine',
    cli: '@angular/cli@20.3.43',
    options: ['--no-standalone'],
    providersFile: 'app-module.ts',
    routesFile: 'app-routing-module.ts',
    runner: karma,
  },
  21: {
    title: 'Angular 21, Jest',
    cli: atWorkspaceVersion('@angular/cli'),
    runner: jest,
  },
  22: {
    title: 'Angular 22, server-rendered, Vitest',
    cli: '@angular/cli@22.3.0',
    node: 24,
    options: ['--ssr'],
    runner: vitest,
  },
  git: {
    title: 'Angular 21, Vitest, installed from the git URL of the last commit',
    cli: atWorkspaceVersion('@angular/cli'),
    fromGit: true,
    runner: vitest,
  },
};
