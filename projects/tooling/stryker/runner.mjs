// Stryker's own Jest runner starts Jest for each mutant, which takes far longer than the tests do.
import { commonTokens, declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import {
  determineHitLimitReached,
  DryRunStatus,
  MutantRunStatus,
  TestStatus,
  toMutantRunResult,
} from '@stryker-mutator/api/test-runner';
import { basename, resolve } from 'node:path';
import { bundleSpecs } from './bundle-specs.mjs';
import { compileSpecs, failureOf, isOverdue } from './load-specs.mjs';

/** How the instrumented code learns of the active mutant, and records coverage. */
const instrumenter = (globalThis.__stryker__ ??= {});

/** Loads the specs once, and switches mutants on and off under them. */
class ResidentRunner {
  static inject = [commonTokens.options];
  #options;
  #angular;
  #load;
  #tests;
  /** Whether the code was loaded under a mutant, which then stays in it. */
  #tainted = false;
  #hitLimit;

  constructor({ resident }) {
    this.#options = resident;
  }

  async init() {
    // Not at the top, since Stryker's main process loads this file too.
    this.#angular = await import('./angular.mjs');
    this.#load = compileSpecs(await bundleSpecs(this.#options));
    // A mutant throws once it is over this limit, which ends most endless loops long before Stryker would.
    const get = () => (isOverdue() ? 0 : this.#hitLimit);
    Object.defineProperty(instrumenter, 'hitLimit', { get });
  }

  capabilities() {
    return { reloadEnvironment: true };
  }

  async dryRun() {
    this.#reload();
    const result = await this.#run(this.#tests, false);
    if (!instrumenter.mutantCoverage) throw new Error('The specs ran no instrumented code.');
    return { ...result, mutantCoverage: instrumenter.mutantCoverage };
  }

  async mutantRun({ activeMutant, mutantActivation, testFilter, hitLimit, disableBail }) {
    const isStatic = mutantActivation === 'static';
    this.#hitLimit = hitLimit;
    instrumenter.hitCount = 0;
    instrumenter.activeMutant = isStatic ? activeMutant.id : undefined;
    if (isStatic || this.#tainted || !this.#tests) {
      this.#tainted = true;
      try {
        this.#reload();
      } catch (error) {
        // As with Stryker's Jest runner, a mutant that can't be loaded stays out of the score.
        return { status: MutantRunStatus.Error, errorMessage: String(error) };
      }
      this.#tainted = isStatic;
    }
    instrumenter.activeMutant = activeMutant.id;
    const wanted = new Set(testFilter);
    const tests = this.#tests
      .filter(({ id }) => !testFilter || wanted.has(id))
      .filter(
        ({ file }) =>
          this.#options.onlyFor[file]?.includes(basename(activeMutant.fileName)) ?? true,
      );
    const result = await this.#run(tests, !disableBail);
    instrumenter.activeMutant = undefined;
    const killer = result.tests.findIndex(({ status }) => status === TestStatus.Failed);
    if (killer >= 0 && !isStatic) await this.#confirm(tests[killer]);
    return toMutantRunResult(determineHitLimitReached(instrumenter.hitCount, hitLimit) ?? result);
  }

  /** An earlier mutant may have left this process broken. After a throw, Stryker tries again in a new one. */
  async #confirm(killer) {
    const failure = await failureOf(killer);
    if (failure) throw new Error(`"${killer.name}" fails without the mutant too: ${failure}`);
  }

  #reload() {
    this.#angular.showPage(true);
    const tests = this.#load().filter(
      ({ name }) => !this.#options.skip.some((part) => name.includes(part)),
    );
    this.#tests = tests.map((test, index) => ({ ...test, id: `${index}` }));
  }

  async #run(tests, bail) {
    const results = [];
    for (const test of tests) {
      const { id, name, file } = test;
      this.#angular.showPage(!file.includes('/core/'));
      const startedAt = Date.now();
      instrumenter.currentTestId = id;
      const failureMessage = await failureOf(test);
      instrumenter.currentTestId = undefined;
      const status = failureMessage === undefined ? TestStatus.Success : TestStatus.Failed;
      const timeSpentMs = Date.now() - startedAt;
      results.push({ id, name, fileName: resolve(file), status, failureMessage, timeSpentMs });
      if (bail && status === TestStatus.Failed) {
        // Mutants come in source order, so earlier killers, and then this file, are the best bets for the next.
        test.hasKilled = true;
        const rank = (one) => (one === test) * 4 + !!one.hasKilled * 2 + (one.file === file);
        this.#tests.sort((a, b) => rank(b) - rank(a));
        break;
      }
    }
    return { status: DryRunStatus.Complete, tests: results };
  }
}

export const strykerPlugins = [
  declareClassPlugin(PluginKind.TestRunner, 'resident', ResidentRunner),
];
export const strykerValidationSchema = { properties: { resident: { type: 'object' } } };
