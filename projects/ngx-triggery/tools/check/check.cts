import type { Place, WiredTrigger, Wiring } from '../wiring/wiring.cjs';
import { type Finding, findClashes, findGaps } from './findings.cjs';
import { withoutSilenced } from './silence.cjs';

/** An application or a library, and the absolute names of its sources. */
export interface Subject {
  readonly wiring: Wiring;
  readonly isLibrary: boolean;
  readonly files: ReadonlySet<string>;
}

/**
 * The findings of these projects, once each and by place. Applications may share code of which each
 * uses a part, so what one of them adds, fires or hears is not called unused in another.
 */
export function check(subjects: readonly Subject[], locate: (place: Place) => string): Finding[] {
  const applications = subjects.filter(({ isLibrary }) => !isLibrary);
  const isAdded = ({ addedBy }: WiredTrigger): boolean => addedBy.some(({ isIdle }) => !isIdle);
  const triggerKey = ({ place, id }: WiredTrigger): string => JSON.stringify([place, id]);
  const added = new Set(
    applications.flatMap(({ wiring }) => wiring.triggers.filter(isAdded).map(triggerKey)),
  );
  const reports = applications.map(({ wiring, files }) => {
    const triggers = wiring.triggers.filter((t) => isAdded(t) || !added.has(triggerKey(t)));
    const gaps = findGaps({ ...wiring, triggers }, locate);
    return { files, gaps, keys: new Set(gaps.map(keyOf)) };
  });
  const holds = (finding: Finding): boolean =>
    !['never-fired', 'never-heard'].includes(finding.code) ||
    reports.every(({ files, keys }) => !files.has(finding.file) || keys.has(keyOf(finding)));

  const findings = [
    ...reports.flatMap(({ gaps }) => gaps.filter(holds)),
    ...subjects.flatMap(({ wiring }) => findClashes(wiring, locate)),
  ];
  const distinct = new Map(findings.map((finding) => [keyOf(finding), finding]));
  return withoutSilenced([...distinct.values()]).sort(byPlace);
}

function keyOf(finding: Finding): string {
  return JSON.stringify(finding);
}

function byPlace(a: Place, b: Place): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}
