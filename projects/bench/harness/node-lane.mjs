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

// A failure is left unhandled: it prints its stack and ends the process, which the harness sees.
process.on('message', async ([method, ...args]) => {
  process.send({ result: await methods[method](...args) });
});
process.on('disconnect', () => process.exit());
