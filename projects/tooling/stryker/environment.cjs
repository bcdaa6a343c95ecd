const { TestEnvironment } = require('jest-environment-node');

/** Skips the rest after the first failure: one is enough to kill a mutant, and Jest can't bail. */
module.exports = class BailingEnvironment extends TestEnvironment {
  #failed = false;

  handleTestEvent({ name, test }) {
    if (name === 'test_done' && test.errors.length > 0) this.#failed = true;
    if (name === 'test_start' && this.#failed) test.mode = 'skip';
  }
};
