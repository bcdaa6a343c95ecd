// Runs the outbox's tests alone. They bring their own page and server, so the demo needn't be built.
import { defineConfig } from '@playwright/test';
import all from '../playwright.config';

export default defineConfig({ ...all, outputDir: '../../../test-results', webServer: undefined });
