// The process that one lane runs in. It answers each message with the result of one call.
import { Session } from 'node:inspector/promises';
import { pathToFileURL } from 'node:url';

let session;

const methods = {
  load: async (file) => void (await import(pathToFileURL(file))),
  prepare: (plan) => globalThis.lane.prepare(plan),
  sample: () => globalThis.lane.sample(),
  inspect(method, parameters) {
    if (!session) {
      session = new Session();
      session.connect();
    }
    return session.post(method, parameters);
  },
};

process.on('message', async ([method, ...args]) => {
  process.send({ result: await methods[method](...args) });
});
process.on('disconnect', () => process.exit());

// The harness sees the exit. Node's own report would quote a whole line of the minified bundle.
process.on('uncaughtException', (error) => {
  console.error(error);
  process.exit(1);
});
