// How one application is wired. `check` and `graph` are both readers of this.
import type ts from 'typescript';
import { lineOf } from '../analysis/syntax.cjs';

export interface Place {
  /** An absolute name. */
  readonly file: string;
  readonly line: number;
}

/** Code that adds a trigger, fires or hears an event, or gives a port. */
export interface Site extends Place {
  /** The class, function or file that the code is in. */
  readonly label: string;
  /** The trigger that the code is in. */
  readonly trigger?: WiredTrigger;
  /** The code is in a service that nothing creates, so it never runs. */
  readonly isIdle: boolean;
  /** Whether it may run as the application starts, on whichever URL. */
  readonly mayStart: () => boolean;
}

/** A trigger or a task. */
export interface WiredTrigger {
  readonly isTask: boolean;
  /** A task may have none, and run only when it is called. */
  readonly hasEvents: boolean;
  readonly id: string | undefined;
  /** For a task in a field, `Class.field`. */
  readonly variable: string | undefined;
  readonly place: Place;
  readonly idPlace: Place;
  readonly ports: Port[];
  readonly addedBy: Site[];
  /** The callers of a task. */
  readonly calledBy: Site[];
  readonly lane: WiredLane | undefined;
  /** For a task, whether a component or a directive has it. */
  readonly isOfView: boolean;
  /** Whether code takes it somewhere that a doubt could be about. */
  readonly escapes: () => boolean;
  /** The first call that hands it to another package, which may add it and give its ports. */
  readonly handedOut: () => Place | undefined;
}

export interface WiredLane {
  readonly isOutbox: boolean;
  /** An outbox's own name, or else the lane's variable. */
  readonly name: string | undefined;
  readonly place: Place;
}

export type PortKind = 'condition' | 'action';

export interface Port {
  readonly kind: PortKind;
  readonly name: string;
  readonly place: Place;
  /** What it means that nothing gives it. `own` says that the trigger has a function for it. */
  readonly need: 'typed' | 'required' | 'optional' | 'own';
  readonly owners: Site[];
}

export interface Listener extends Site {
  readonly how: 'events' | 'cancelOn' | 'waitFor' | 'endsOn';
}

export interface WiredEvent {
  readonly name: string;
  readonly payloads: { readonly place: Place; readonly type: ts.Type }[];
  readonly sources: Site[];
  readonly listeners: Listener[];
  /** Its `defineEvent` calls, each with the first call that it is handed to outside the library. */
  readonly definitions: { readonly place: Place; readonly handedTo: () => Place | undefined }[];
  isStoreAction: boolean;
  /** A package defines it, and so may fire it or hear it. */
  isExternal: boolean;
}

/** Code that couldn't be followed, and the connections that it may make. */
export interface Doubt {
  readonly place: Place;
  readonly message: string;
  readonly mayAdd?: boolean;
  readonly mayFire?: boolean;
  readonly mayHear?: boolean;
  /** The store's actions, of those with no source, that it may be. */
  readonly mayDispatch?: readonly WiredEvent[];
  /** What is left out is not known. */
  readonly mayGive?: {
    readonly kind: PortKind;
    readonly triggers?: readonly WiredTrigger[];
    readonly names?: readonly string[];
  };
}

export interface Wiring {
  readonly checker: ts.TypeChecker;
  readonly triggers: readonly WiredTrigger[];
  readonly events: readonly WiredEvent[];
  readonly lanes: readonly WiredLane[];
  readonly doubts: readonly Doubt[];
  /** The application reads `events$`, which has every event. */
  readonly hearsAll: boolean;
}

export function placeOf(node: ts.Node): Place {
  return { file: node.getSourceFile().fileName, line: lineOf(node) };
}
