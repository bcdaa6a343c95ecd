import '../../tooling/jest/zone-in-node';
import '@angular/compiler';
import { describeServerRendering } from './server-rendering';

describeServerRendering(true);
