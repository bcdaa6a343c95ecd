import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { provideTriggery, withSession } from 'ngx-triggery';
import { authInterceptor } from './auth.interceptor';
import { signedOut } from './services';

const http = provideHttpClient(withInterceptors([authInterceptor]));
const triggery = provideTriggery(withSession({ endsOn: [signedOut] }));

export const appConfig = { providers: [http, triggery] };
