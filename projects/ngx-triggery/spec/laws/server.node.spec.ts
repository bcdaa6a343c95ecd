import '@angular/compiler';
import { describeOnTheServer } from './on-the-server';

describeOnTheServer(false);
