import { parseArgs } from 'node:util';

/** Parses the command line. `--help` prints the usage, and so does a flag that doesn't exist. */
export function readFlags(usage, options) {
  let flags;
  try {
    flags = parseArgs({ options: { ...options, help: { type: 'boolean' } } }).values;
  } catch (error) {
    refuse(`${error.message}\n\n${usage}`);
  }
  if (flags.help) {
    console.log(usage);
    process.exit();
  }
  return flags;
}

/** The names that a comma-separated flag picks from the keys of `choices`. By default, all. */
export function chosen(flags, flag, choices) {
  const all = Object.keys(choices);
  const names = flags[flag]?.split(',') ?? all;
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined) refuse(`--${flag} has no "${unknown}". Use ${all.join(', ')}.`);
  return all.filter((name) => names.includes(name));
}

export function count(flags, flag) {
  if (!/^[1-9]\d*$/.test(flags[flag])) refuse(`--${flag} must be a whole number above 0.`);
  return Number(flags[flag]);
}

export function refuse(message) {
  console.error(message);
  process.exit(2);
}
