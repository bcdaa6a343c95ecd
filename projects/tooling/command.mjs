import { spawnSync } from 'node:child_process';

/**
 * Runs a program to its end and returns what it printed, standard error included.
 * A failure throws an error that holds that output.
 */
export function run(program, args, { cwd, env, timeout = 600_000 } = {}) {
  const result = spawnSync(program, args, {
    cwd,
    env: { ...userEnvironment(), ...env },
    timeout,
    encoding: 'utf8',
    maxBuffer: 64 * 1024 * 1024,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = `${result.stdout ?? ''}${result.stderr ?? ''}`;
  if (result.status === 0) return output;
  const cause = result.error?.message ?? `exit ${result.status ?? result.signal}`;
  throw new Error(`${program} ${args.join(' ')} failed (${cause}) in ${cwd ?? '.'}\n${output}`);
}

/** The environment of a user's shell: `npm run` and `node --test` add settings that would tie a child to this checkout. */
function userEnvironment() {
  const ours = /^(npm_(package|lifecycle)_|npm_config_local_prefix$|NODE_TEST_CONTEXT$)/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))),
    NG_CLI_ANALYTICS: 'false',
    NO_COLOR: '1',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_prefer_offline: 'true',
    npm_config_update_notifier: 'false',
  };
}
