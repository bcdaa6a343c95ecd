// jest-preset-angular compiles Angular's ES modules to CommonJS in Node's style, where a default
// import is the whole of `module.exports`. So platform-server has to be given domino itself.
module.exports =
  require('../../../node_modules/@angular/platform-server/third_party/domino/bundled-domino.mjs').default;
