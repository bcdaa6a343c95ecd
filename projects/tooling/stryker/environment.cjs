const { TestEnvironment } = require('jest-environment-node');

/** The specs that killed a mutant, latest first. This module outlives each start of Jest. */
let killers = [];

/**
 * Gets to a failure soon, and stops there: one is enough to kill a mutant, and Jest can't bail.
 * Mutants come in source order, so the spec that killed the last one is the best bet for the next.
 */
module.exports = class HastyEnvironment extends TestEnvironment {
  #failed = false;

  handleTestEvent({ name, test }, { rootDescribeBlock: root }) {
    if (name === 'run_start') {
      const rank = (spec) => (killers.includes(spec.name) ? killers.indexOf(spec.name) : 1000);
      root.children.sort((a, b) => rank(a) - rank(b));
    } else if (name === 'test_start' && this.#failed) {
      test.mode = 'skip';
    } else if (name === 'test_done' && test.errors.length > 0) {
      this.#failed = true;
      let spec = test;
      while (spec.parent !== root) spec = spec.parent;
      killers = [...new Set([spec.name, ...killers])];
    }
  }
};
