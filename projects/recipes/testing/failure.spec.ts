import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import {
  createTestRuntime,
  mockAction,
  mockCondition,
  provideTriggerTesting,
  reportedErrors,
} from 'ngx-triggery/testing';
import { doorOpened, greeting } from './greeting.trigger';

const offline = new Error('offline');

it('reports a failed action, alone', async () => {
  const runtime = createTestRuntime();
  runtime.mockCondition(greeting, 'name', 'world');
  runtime.mockAction(greeting, 'show', () => Promise.reject(offline));

  expect(await runtime.fire(doorOpened)).toBe('errored');
  expect(runtime.errors).toEqual([offline]);
});

it('reports a failed action, in TestBed', async () => {
  // The failure is expected, so onError keeps it from the ErrorHandler.
  TestBed.configureTestingModule({ providers: [provideTriggerTesting({ onError: jest.fn() })] });
  mockCondition(greeting, 'name', 'world');
  mockAction(greeting, 'show', () => Promise.reject(offline));

  await TestBed.inject(TriggerRuntime).fire(doorOpened);
  expect(reportedErrors()).toEqual([offline]);
});
