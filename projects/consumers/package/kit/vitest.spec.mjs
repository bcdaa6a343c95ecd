import { afterEach, beforeEach, it } from 'vitest';
import { declareScenarios } from './scenarios.mjs';

declareScenarios({ it, itFails: it.fails, beforeEach, afterEach });
