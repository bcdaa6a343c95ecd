export { defineStoreTrigger } from './define-store-trigger';
export { fromStore } from './from-store';
