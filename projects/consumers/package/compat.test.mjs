// What was written for the released API must still compile and run. See fixtures/compat/README.md.
import assert from 'node:assert/strict';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { readJson } from '../../tooling/workspace.mjs';
import {
  assertProgramsPass,
  assertSchematicsPass,
  fixtures,
  installPrograms,
} from './compat/programs.mjs';
import { flagsOf } from './compat/used-flags.mjs';
import { readUses } from './compat/used-names.mjs';

const released = readJson(fixtures, 'released.json');

function unused(namesByOwner, isUsed) {
  return Object.entries(namesByOwner).flatMap(([owner, names]) =>
    names.filter((name) => !isUsed(owner, name)).map((name) => `${owner} ${name}`),
  );
}

describe('the frozen programs', () => {
  let project;
  before(() => (project = installPrograms()));

  it('compile and pass', () => assertProgramsPass(project));

  it('get working code from the schematics', () => assertSchematicsPass(project));

  it('use every released export and member', () => {
    const { usesExport, usesMember } = readUses(project.folder);
    assert.deepEqual(unused(released.exports, usesExport), []);
    assert.deepEqual(unused(released.members, usesMember), []);
  });

  it('use every released flag', () => {
    const used = flagsOf(path.join(fixtures, 'schematics.test.mjs'));
    const isUsed = (schematic, flag) => used.includes(`${schematic} ${flag}`);
    assert.deepEqual(unused(released.flags, isUsed), []);
  });

  it('compile and pass on the oldest Angular and RxJS that we claim', () => {
    assertProgramsPass(installPrograms({ onOldest: true }));
  });
});
