/**
 * Runs one scenario in one environment.
 *
 * @returns For each contender and size, `{ contender, size, median, spread }`.
 */
export async function measure(scenario, environment, bundles, options) {
  const { workload, sizes, only, maxRounds = Infinity } = scenario;
  const entries = Object.keys(bundles)
    .filter((contender) => only?.includes(contender) ?? true)
    .flatMap((contender) => sizes.map((size) => ({ contender, size, samples: [] })));

  try {
    for (const entry of entries) {
      await naming(entry, async () => {
        entry.lane = await environment.open(bundles[entry.contender]);
        await entry.lane.prepare({ workload, size: entry.size, ...options.timing });
      });
    }
    await options.beforeSampling();
    for (let round = 0; round < Math.min(options.rounds, maxRounds); round++) {
      // Each round starts one lane further on, so that none always goes first.
      for (let turn = 0; turn < entries.length; turn++) {
        const entry = entries[(round + turn) % entries.length];
        entry.samples.push(await naming(entry, () => entry.lane.sample()));
      }
    }
    for (const entry of entries) await options.afterwards?.(entry);
  } finally {
    await Promise.all(entries.map(({ lane }) => lane?.close()));
  }
  return entries.map(({ contender, size, samples }) => ({ contender, size, ...summary(samples) }));
}

async function naming({ contender, size }, step) {
  try {
    return await step();
  } catch (cause) {
    throw new Error(`${contender} failed at size ${size}.`, { cause });
  }
}

/** The spread is half the range between the quartiles, as a share of the median. */
function summary(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const quantile = (share) => {
    const place = (sorted.length - 1) * share;
    const below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  };
  const median = quantile(0.5);
  return { median, spread: (quantile(0.75) - quantile(0.25)) / 2 / median };
}
