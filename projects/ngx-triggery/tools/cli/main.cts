#!/usr/bin/env node
import { run } from './run.cjs';

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void run(process.argv.slice(2), process.cwd()).then(({ output, notes, exitCode }) => {
  process.stdout.write(output);
  for (const note of notes) console.error(note);
  process.exitCode = exitCode;
});
