export { explain } from './explain/explain';
export { graphToMermaid } from './graph-to-mermaid';
export { TriggerDevtools } from './panel/trigger-devtools';
export { withReduxDevtools, type ReduxDevtoolsOptions } from './with-redux-devtools';
