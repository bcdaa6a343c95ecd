import { afterEach, beforeEach, it } from '@jest/globals';
import { declareScenarios } from './scenarios.mjs';

declareScenarios({ it, itFails: it.failing, beforeEach, afterEach });
