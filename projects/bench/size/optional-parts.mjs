// What an app that has one rule and the basic helpers must not bundle.
// Names don't survive minifying, so code is known by the source files that the bundle maps to.
const code = (name, path, control = 'production') => ({
  name: `${name} (${path})`,
  control,
  isIn: ({ sources }) =>
    [...sources.keys()].some((file) => file.startsWith(`ngx-triggery/${path}`)),
});

const devCode = (path) => code('development code', path, 'development');

/** For a message that shares its file with production code. */
const devText = (text) => ({
  name: `the development message "${text}"`,
  control: 'development',
  isIn: (app) => app.code.includes(text),
});

export const optionalParts = [
  { ...code('component ports', 'core/src/kernel/ports.ts'), usedBy: 'ports' },
  code('the features of provideTriggery', 'core/src/runtime/options.ts'),
  { ...code('status', 'src/status/'), usedBy: 'task' },
  { ...code('tasks', 'src/tasks/'), usedBy: 'task' },
  ...['lane', 'line', 'retry', 'attempts', 'session'].map((name) =>
    code('an option', `core/src/options/${name}.ts`),
  ),
  ...['sleep', 'wait-for', 'retrying', 'wait', 'recent-fires'].map((name) =>
    code('an in-run helper', `core/src/in-run/${name}.ts`),
  ),
  code('an in-run helper', 'src/helpers/wait-until.ts'),
  code('the NgRx entry point', 'ngrx/'),
  code('the outbox', 'outbox/'),
  code('scopes', 'core/src/kernel/scope.ts'),
  code('the runtime as a service', 'core/src/runtime/runtime.ts'),
  code('middleware', 'core/src/plugins/middleware.ts'),
  code('the inspector', 'core/src/plugins/inspector.ts'),
  ...['action', 'condition', 'event', 'scope'].map((name) =>
    code('a directive', `src/directives/trigger-${name}.ts`),
  ),
  code('the devtools', 'devtools/'),
  devCode('core/src/plugins/warnings.ts'),
  devCode('core/src/plugins/stories.ts'),
  devCode('core/src/util/nearest-name.ts'),
  devCode('core/src/model/check-config.ts'),
  devCode('src/dev-messages.ts'),
  devText('Pass a function'),
  devText('raise maxQueued'),
];
