// Loads zone.js for one spec in plain Node. Its promises and timers are the spec's own, but Node's
// modules and EventTarget are shared with every spec in the process, so those stay unpatched.
Object.assign(globalThis, {
  __Zone_disable_EventTarget: true,
  __Zone_disable_on_property: true,
  __Zone_disable_XHR: true,
});
const nodeFetch = globalThis.fetch;
jest.requireActual('zone.js');
// Its fetch would patch the class of the promise that Node returns, which Jest itself uses.
globalThis.fetch = nodeFetch;

export {};
