import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const block = (language: string, ...lines: string[]) => ['```' + language, ...lines, '```'];

const readme = [
  '# Sound `page()`, this',
  ...block(
    'ts',
    '// ping.trigger.ts',
    "import { createTrigger } from 'ngx-triggery';",
    "export const ping = createTrigger<{ events: { ping: void } }>({ id: 'ping', events: ['ping'], handler() {} });",
  ),
  ...block(
    'ts',
    "import { ping } from './ping.trigger';",
    "it('is', () => expect(ping).toBe(ping));",
  ),
  ...block('ts', 'const twice = 1;'),
  ...block('ts', 'const twice = 2;'),
  '[Here](#sound-page-this), [there](docs/faulty.md#faulty) and [away](https://angular.dev).',
];

// Each line that must be reported says FAULT.
const faulty = [
  '# Faulty',
  ...block('ts', "import { ping } from './ping.trigger'; // FAULT: named on another page"),
  '- In a list:',
  '',
  ...block('typescript', '', "const count: number = 'FAULT';").map((line) => `  ${line}`),
  '',
  ...block(
    'ts',
    "import { Component } from '@angular/core';",
    '@Component({ template: `',
    '  <p>{{ FAULT }}</p>',
    '` })',
    'export class Page {}',
  ),
  ...block('ts FAULT', '// @ts-nocheck'),
  ...block('ts', '// same.ts'),
  ...block('ts FAULT', '// same.ts'),
  '[FAULT](nowhere.md)',
  '[FAULT](../README.md#nowhere)',
  '<img src="FAULT.png">',
  '',
  '    FAULT: a block with no language',
];

it('reports each fault with its page and line, and nothing else', () => {
  const folder = mkdtempSync(join(tmpdir(), 'check-docs-'));
  mkdirSync(join(folder, 'docs'));
  writeFileSync(join(folder, 'README.md'), readme.join('\n'));
  writeFileSync(join(folder, 'docs/faulty.md'), faulty.join('\n'));

  const { status, stderr } = spawnSync(
    process.execPath,
    [join(__dirname, '../check-docs.mjs'), folder],
    { encoding: 'utf8' },
  );
  rmSync(folder, { recursive: true });

  expect(stderr.match(/^\S+:\d+(?=: )/gm)).toEqual(
    faulty.flatMap((line, index) =>
      line.includes('FAULT') ? [`${join('docs', 'faulty.md')}:${index + 1}`] : [],
    ),
  );
  expect(status).toBe(1);
}, 120_000);
