// A run is `{ title, results }` for one environment, where `results` pairs scenarios with figures.
import { table, whole } from './markdown.mjs';
import { OURS } from './scenarios.mjs';

/** `titles` has the heading of each contender's column, by its id. */
export function figuresTable({ results }, titles) {
  const ids = Object.keys(titles);
  const rows = results.flatMap(({ scenario, figures }) =>
    scenario.sizes.map((size) => [
      titleOf(scenario, size),
      ...ids.map((id) => cell(scenario, find(figures, id, size), find(figures, OURS, size))),
    ]),
  );
  return table(['Scenario', ...Object.values(titles)], rows);
}

function cell({ bytes }, figure, ours) {
  if (!figure) return '–';
  const { median, spread } = figure;
  const text = `${bytes ? `${whole(median)} B` : rate(median)} ±${Math.round(spread * 100)}%`;
  if (!ours || figure === ours) return text;
  return `${text} (${times(bytes ? median / ours.median : ours.median / median)})`;
}

function find(figures, contender, size) {
  return figures.find((figure) => figure.contender === contender && figure.size === size);
}

function titleOf(scenario, size) {
  return scenario.title.replace('#', whole(size));
}

function rate(perSecond) {
  return perSecond.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 3 });
}

/** Rounds down, so that a narrow loss never reads as 1×. */
function times(ratio) {
  const digits = ratio < 10 ? 2 : 0;
  return `${(Math.floor(ratio * 10 ** digits) / 10 ** digits).toFixed(digits)}×`;
}
