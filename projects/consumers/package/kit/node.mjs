import { afterEach, beforeEach, it } from 'node:test';
import { declareScenarios } from './scenarios.mjs';

const itFails = (name, test) => it(name, { todo: true }, test);
declareScenarios({ it, itFails, beforeEach, afterEach });
