import '../../../tooling/jest/zone-in-node';
import '@angular/compiler';
import { describeOnTheServer } from './on-the-server';

describeOnTheServer(true);
