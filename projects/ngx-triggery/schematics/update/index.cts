import type { Rule } from '@angular-devkit/schematics';
import { replaceBuilders } from './builders.cjs';
import { wrapConditionValues } from './conditions.cjs';
import { findDuplicates } from './duplicates.cjs';
import { clearImports, renameTypes } from './exports.cjs';
import { replaceInlineTriggers } from './inline-triggers.cjs';
import { replaceListeners, wrapAbortables } from './listeners.cjs';
import { dropCascadeDepth, replaceMembers } from './members.cjs';
import { migrate } from './migrate.cjs';
import { choosePolicies, renamePolicies } from './policies.cjs';

export function update03(): Rule {
  // Each step sees what the earlier ones wrote, so the later ones need know only the new forms.
  return migrate([
    replaceBuilders,
    replaceInlineTriggers,
    wrapConditionValues,
    renamePolicies,
    wrapAbortables,
    replaceListeners,
    replaceMembers,
    // Only now do the listeners of `runs$` have typed snapshots.
    replaceMembers,
    dropCascadeDepth,
    renameTypes,
    clearImports,
    choosePolicies,
    findDuplicates,
  ]);
}
