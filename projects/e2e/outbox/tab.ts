import type { Page } from 'puppeteer-core';
import type { App, Rule } from './page';

/** A tab with the test app in it. */
export class Tab {
  constructor(readonly page: Page) {}

  /** Runs a function in the page, once the app has started. It can use nothing from around it. */
  run<Args extends unknown[], Result>(work: (app: App, ...args: Args) => Result, ...args: Args) {
    const call = `started.then((app) => (${work.toString()})(app, ...${JSON.stringify(args)}))`;
    return this.page.evaluate(call) as Promise<Awaited<Result>>;
  }

  started() {
    return this.run(() => undefined);
  }

  /** Gives the writes that the status showed as `stored`. */
  write(names: string[], rule: Rule = 'save') {
    return this.run((app, names, rule) => app.write(names, rule), names, rule);
  }

  /** The outbox's `runs()`, each as `name state`. */
  readonly states = () =>
    this.run(({ status }) =>
      status
        .runs()
        .map(
          ({ payload, state, stored }) => `${payload.name} ${state}${stored ? '' : ' unstored'}`,
        ),
    );

  signIn(user: string) {
    return this.run((app, user) => app.signIn(user), user);
  }

  signOut() {
    return this.run((app) => app.signOut());
  }

  async reload() {
    await this.page.reload();
    await this.started();
  }

  async goBack() {
    await this.page.goBack();
    await this.started();
  }

  close() {
    return this.page.close();
  }

  /** Ends the tab's process, so that the page gets no event. Chromium only. */
  async crash() {
    const session = await this.page.createCDPSession();
    const crashed = new Promise((resolve) => this.page.once('error', resolve));
    // No answer comes from a process that has gone.
    session.send('Page.crash').catch(() => undefined);
    await crashed;
  }

  /** As the browser does to a tab that has long been hidden. Chromium only. */
  async setLifecycle(state: 'frozen' | 'active') {
    const session = await this.page.createCDPSession();
    await session.send('Page.setWebLifecycleState', { state });
  }
}
