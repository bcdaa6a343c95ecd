export { explain } from './explain/explain';
export { graphToMermaid } from './graph-to-mermaid';
export { TriggerDevtools } from './panel/trigger-devtools';
export { runToTest } from './test/run-to-test';
export { withPerformanceTrack } from './with-performance-track';
export { withReduxDevtools, type ReduxDevtoolsOptions } from './with-redux-devtools';
