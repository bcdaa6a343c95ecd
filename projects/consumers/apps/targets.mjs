import { readJson, root } from '../../tooling/workspace.mjs';
import { oldest } from '../oldest.mjs';
import { jest, karma, vitest } from './test-runners.mjs';
import { followTutorial } from './tutorial.mjs';

const workspaceCli = readJson(root, 'node_modules/@angular/cli/package.json').version;

/** Between them, these apps cover each kind of app, test runner and way to install. */
export const targets = {
  20: {
    title: 'Angular 20 and RxJS at the oldest that we claim, NgModule, zone.js, Karma with Jasmine',
    cliVersion: oldest.angular,
    onOldest: true,
    options: ['--no-standalone'],
    providersFile: 'app-module.ts',
    routesFile: 'app-routing-module.ts',
    runner: karma,
  },
  21: {
    title: 'Angular 21, server-rendered, Jest',
    cliVersion: workspaceCli,
    options: ['--ssr'],
    runner: jest,
    tutorial: followTutorial,
  },
  22: {
    title: 'Angular 22, server-rendered, Vitest',
    cliVersion: '22.3.0',
    node: 24,
    options: ['--ssr'],
    runner: vitest,
  },
  git: {
    title: 'Angular 21, Vitest, installed from the git URL of the last commit',
    cliVersion: workspaceCli,
    fromGit: true,
    runner: vitest,
  },
};
