export { injectDomEvent } from './inject-dom-event';
export { injectIntersectionObserver } from './inject-intersection-observer';
export { injectResizeObserver } from './inject-resize-observer';
