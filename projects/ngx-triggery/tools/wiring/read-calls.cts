import type ts from 'typescript';
import { libraryCallee } from './library-calls.cjs';
import { isLane, type Operand, operandOf } from './operand.cjs';
import type { Recorder } from './recorder.cjs';

/** Records what a call connects. */
export function readCall(recorder: Recorder, call: ts.CallExpression): void {
  const { analysis } = recorder;
  const { values } = analysis;
  const callee = libraryCallee(analysis, call);
  if (!callee) return;

  // The test kit's functions may take a runtime before the trigger.
  const skipsRuntime = callee.startsWith('mock') && call.arguments.length === 4;
  const args = call.arguments.slice(skipsRuntime ? 1 : 0);
  const [firstNode, secondNode] = args;
  if (!firstNode) return;
  const operand = (node: ts.Node): Operand => operandOf(analysis, node);
  const first = (): Operand => operand(firstNode);
  // With `helper(...args)` there is no second argument, and the first can't be followed.
  const second = (): Operand => operand(secondNode ?? firstNode);
  const site = recorder.siteOf(call);
  /** The items of a list in the first argument. What can't be followed there may hold more. */
  const listedAs = (field: string): Operand[] => {
    const { known, unknown } = values.members(firstNode);
    const list = known.get(field);
    return (list ? values.items(list) : unknown).map(operand);
  };

  switch (callee) {
    case 'provideTriggers':
      for (const item of values.listed(args)) recorder.add(operand(item), site);
      break;
    case 'createRuntime':
    case 'createTestRuntime':
    case 'provideTriggerTesting':
      for (const trigger of listedAs('triggers')) recorder.add(trigger, site);
      break;
    case 'addTrigger':
    case 'injectTrigger':
    case 'injectInspect':
    case 'injectActionStream':
      recorder.add(first(), site);
      break;
    case 'injectStatus':
      if (!isLane(analysis, first())) recorder.add(first(), site);
      break;
    case 'withSession':
      for (const event of listedAs('endsOn')) recorder.hear(event, { ...site, how: 'endsOn' });
      break;
    case 'injectEvent':
    case 'injectEventFrom':
    case 'injectDomEvent':
    case 'injectResizeObserver':
    case 'injectIntersectionObserver':
    case 'injectWebSocketEvent':
    case 'injectSocketIoEvent': {
      const isTrigger = recorder.isTrigger(first());
      if (isTrigger) recorder.add(first(), site);
      recorder.fire(isTrigger ? second() : first(), site);
      break;
    }
    case 'fire':
    case 'fireSync':
      recorder.fire(first(), site);
      break;
    case 'waitFor':
      for (const item of values.items(firstNode)) {
        recorder.hear(operand(item), { ...site, how: 'waitFor' });
      }
      break;
    case 'injectCondition':
    case 'registerCondition':
    case 'mockCondition':
      recorder.give('condition', first(), second(), site);
      break;
    case 'injectAction':
    case 'registerAction':
    case 'mockAction':
      recorder.give('action', first(), second(), site);
      break;
  }
}
