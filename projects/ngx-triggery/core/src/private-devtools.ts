// What only the devtools build on. As in Angular, ɵ marks it as no public API.
export { idOf as ɵidOf } from './model/trigger';
export { recordings as ɵrecordings, recordStories as ɵrecordStories } from './plugins/stories';
export { describeMismatch as ɵdescribeMismatch } from './plugins/warnings';
export { keep as ɵkeep } from './util/keep';
export { trim as ɵtrim } from './util/maps';
export { nearestName as ɵnearestName } from './util/nearest-name';

export type { Note as ɵNote, Recording as ɵRecording, RunLog as ɵRunLog } from './plugins/stories';
export type { Kept as ɵKept } from './util/keep';
