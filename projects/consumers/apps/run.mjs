// npm run test:consumers [-- 20 21 22 git]
// Takes the package through fresh Angular apps, from `ng new` to a production build and its tests.
import { packLibrary } from '../packed.mjs';
import { checkApp } from './check-app.mjs';
import { findNode } from './node.mjs';
import { targets } from './targets.mjs';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);
const unknown = names.find((name) => !Object.hasOwn(targets, name));
if (unknown) {
  console.error(`There is no app "${unknown}". Choose from: ${Object.keys(targets).join(', ')}.`);
  process.exit(2);
}

const tarball = packLibrary();
const results = [];
for (const name of names) {
  console.log(`\n${name}: ${targets[name].title}`);
  results.push(`${name}: ${await check(targets[name])}`);
}
console.log(`\n${results.join('\n')}`);

async function check(target) {
  try {
    const node = findNode(target.node);
    if (!node) {
      const missing = `it needs Node ${target.node}. Run on that, or set NODE${target.node} to the path of its binary`;
      if (process.env.CI === 'true') throw new Error(`Can't make this app: ${missing}.`);
      return `NOT RUN, because ${missing}`;
    }
    await checkApp(target, { tarball, node });
    return 'passed';
  } catch (error) {
    // The other apps still run, so that one report shows which versions are affected.
    console.error(error);
    process.exitCode = 1;
    return 'FAILED';
  }
}
