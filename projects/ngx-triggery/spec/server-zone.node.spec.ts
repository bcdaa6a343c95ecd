/**
 * Jest's own promises settle through zone.js after the last test, so its globals have to stay.
 * @jest-environment-options {"globalsCleanup": "off"}
 */
import '../../tooling/jest/zone-in-node';
import '@angular/compiler';
import { describeServerRendering } from './server-rendering';

describeServerRendering(true);
