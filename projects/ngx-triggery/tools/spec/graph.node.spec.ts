// That Mermaid draws escaped names as they are, and where its limits lie, is tested in projects/e2e.
import { command, project, source } from './project';

const app = {
  'routes.ts': `export const routes = [{ path: '', loadComponent: () => import('./page') }];`,
  'rules.ts': source(`
    export const searched = defineEvent('searched', typed<string>());
    export const cleared = defineEvent('cleared');
    const found = defineEvent('found');
    export const search = defineTrigger({
      id: 'search',
      events: [searched],
      cancelOn: [cleared],
      conditions: { language: () => 'en' },
      actions: { show: typed<() => void>() },
      handler: ({ fire }) => fire(found),
    });`),
  'page.ts': source(`
    import { search, searched } from './rules';
    export default class Page {
      query = injectEvent(searched);
      again = injectEvent(searched);
      shown = injectAction(search, 'show', () => {});
    }`),
  'tsconfig.json': `{ "extends": "../../tsconfig.json", "files": ["routes.ts"], "include": [] }`,
};

const named = (...names: string[]) =>
  project({
    'app.ts': source(
      `createTrigger({ id: ${JSON.stringify(names[0])}, events: ${JSON.stringify(names)}, handler() {} });`,
    ),
  });

describe('ngx-triggery graph', () => {
  it('draws sources, events, triggers, ports and owners, those of lazy routes too', async () => {
    expect(await command(project(app), 'graph')).toEqual({
      exitCode: 0,
      notes: '',
      output: `flowchart LR
  e0(["searched"])
  s0[["Page"]]
  e1(["cleared"])
  e2(["found"])
  t0["search"]
  t0p0{{"language"}}
  t0p1[/"show"/]
  s0 --> e0
  e0 --> t0
  e1 -.->|cancels| t0
  t0 --> e2
  t0p0 -.-> t0
  t0 --> t0p1
  t0p1 --> s0
`,
    });
  });

  it('gives each place in JSON', async () => {
    const { output } = await command(project(app), 'graph', '--format', 'json');
    const { events, triggers, unresolved } = JSON.parse(output);
    const owner = { name: 'Page', file: 'page.ts', line: 6 };

    expect(triggers).toEqual([
      {
        id: 'search',
        name: 'search',
        file: 'rules.ts',
        line: 5,
        addedBy: [owner],
        ports: [
          { kind: 'condition', name: 'language', hasDefault: true, givenBy: [] },
          { kind: 'action', name: 'show', hasDefault: false, givenBy: [owner] },
        ],
      },
    ]);
    expect(events[2]).toEqual({
      name: 'found',
      firedBy: [{ name: 'search', file: 'rules.ts', line: 11, trigger: 0 }],
      heardBy: [],
    });
    expect(unresolved).toEqual([]);
  });

  it.each([
    ['mermaid', 't0["#34;#93;#10;#92;N#32;#38;lt#59;"]'],
    ['dot', 't0 [shape=box, label="\\"]\\n\\\\N &amp;lt;"];'],
  ])('keeps a name as text in %s', async (format, line) => {
    const { output } = await command(named('"]\n\\N &lt;'), 'graph', '--format', format);

    expect(output).toContain(line);
  });

  it("says when a chart is over Mermaid's limits, and still prints all of it", async () => {
    const names = Array.from({ length: 501 }, (_, index) => `event ${index}`);

    const fits = await command(named(...names.slice(1)), 'graph');
    const { exitCode, output, notes } = await command(named(...names), 'graph');

    expect(fits.notes).toBe('');
    expect([exitCode, output.match(/-->/g)?.length]).toEqual([0, 501]);
    expect(notes).toMatch(/Set its maxEdges to 501 .* --around .* --format dot/);
  });

  it('says what it could not follow', async () => {
    const relay = source(
      `export const relay = (name: string) => inject(TriggerRuntime).fire(name);`,
    );

    const { notes } = await command(project({ 'app.ts': relay }), 'graph');

    expect(notes).toContain("app.ts:1 Can't tell which event `name` stands for");
  });
});

describe('ngx-triggery graph --around', () => {
  const step = (id: string, from: string, to: string) =>
    `defineTrigger({ id: '${id}', events: [${from}], cancelOn: [stop], handler: ({ fire }) => fire(${to}) });`;
  let folder: string;
  beforeAll(() => {
    folder = project({
      'app.ts': source(`
        ${['a', 'b', 'c', 'd', 'e', 'stop'].map((name) => `const ${name} = defineEvent('${name}');`).join('')}
        ${step('first', 'a', 'b')} ${step('second', 'b', 'c')} ${step('third', 'c', 'd')}
        ${step('last', 'd', 'e')} ${step('sibling', 'b', 'e')} ${step('loop', 'e', 'e')}
        const unused = defineLane(), writes = defineLane();
        class Page {
          go = injectEvent(a);
          save = injectTask(() => {}, { events: [d], concurrency: 'queue', lane: writes });
          submit() { this.save(); }
        }`),
    });
  });

  /** The edges of the chart, by the labels of their ends. */
  async function edges(...args: string[]) {
    const { output } = await command(folder, 'graph', '--around', ...args);
    const label = (id = '') => new RegExp(`^  ${id}\\W+"(.*)"`, 'm').exec(output)?.[1];
    return [...output.matchAll(/^ {2}(\w+) -\S+ (\w+)$/gm)]
      .map(([, from, to]) => `${label(from)}>${label(to)}`)
      .sort()
      .join(' ');
  }

  it.each([
    [['second'], 'b>second c>third first>b second>c stop>second'],
    [['b'], 'b>second b>sibling first>b'],
    [['a', '--depth', '2'], 'Page>a a>first b>second b>sibling first>b'],
    [['e', '--depth', '1'], 'e>loop last>e loop>e sibling>e'],
    [['writes'], 'Page.save>writes Page>Page.save d>Page.save third>d'],
  ])('keeps for %j: %s', async (args, expected) => {
    expect(await edges(...args)).toBe(expected);
  });

  it('ends on a circle, however deep it may go', async () => {
    expect(await edges('loop', '--depth', '1000000')).toContain('Page>a');
  });

  it('counts the indexes of its JSON anew', async () => {
    const { output } = await command(folder, 'graph', '--around', 'd', '--format', 'json');

    expect(JSON.parse(output)).toMatchObject({
      events: [{ firedBy: [{ trigger: 0 }], heardBy: [{ trigger: 1 }, { trigger: 2 }] }],
      triggers: [{ name: 'third' }, { name: 'last' }, { name: 'Page.save', lane: 0 }],
      lanes: [{ name: 'writes' }],
    });
  });

  it('exits with 2 for an unknown name, and offers those like it', async () => {
    expect(await command(folder, 'graph', '--around', 'Save')).toMatchObject({
      exitCode: 2,
      notes: expect.stringContaining('is named "Save". Did you mean "Page.save"?'),
    });
  });
});
