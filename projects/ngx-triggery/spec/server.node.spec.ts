import '@angular/compiler';
import { describeServerRendering } from './server-rendering';

describeServerRendering(false);
