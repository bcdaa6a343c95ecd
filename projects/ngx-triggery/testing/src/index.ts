export * from 'ngx-triggery/core/testing';
