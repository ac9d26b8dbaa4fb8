import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { startStudio } from './start-studio.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'];
const PATIENCE_MS = 120_000;

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.SBT_CHROMIUM || onPath.find((path) => existsSync(path));

export const hasNoBrowser = executablePath === undefined;
if (hasNoBrowser) {
  const advice = 'No Chromium is on the PATH. Install it, or name it in SBT_CHROMIUM.';
  if (process.env.CI) throw new Error(advice);
  console.warn(`The browser tests are skipped. ${advice}`);
}

let browser: Browser | undefined;
afterAll(() => browser?.close());

/** A signed-in page. The test fails if the page throws, breaks its security policy or reaches for another origin. */
export async function openStudio(cwd: string, ...args: string[]) {
  const { url, server } = await startStudio(cwd, 'migration-studio', ...args);
  const { origin } = new URL(url);
  browser ??= await chromium.launch({ executablePath, args: QUIET });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(PATIENCE_MS);

  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  page.on('request', (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
  page.on('dialog', (dialog) => dialog.accept());
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);

  return {
    page,
    server,
    visit: (path: string) => page.goto(origin + path),
    press: (name: string) => page.getByRole('button', { name, exact: true }).click(),
    follow: (name: string | RegExp) => page.getByRole('link', { name, exact: true }).first().click(),
    see: (text: string | RegExp) => page.getByText(text).filter({ visible: true }).first().waitFor(),
    settle: () => settle(page),
    checkAccessibility: () => checkAccessibility(page),
  };
}

async function settle(page: Page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await page.locator('[data-loading], .spinner').first().waitFor({ state: 'detached' });
}

/** Runs axe on what is on the screen, in both themes. */
async function checkAccessibility(page: Page) {
  await settle(page);
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
    const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    expect(found, `${page.url()} in the ${colorScheme} theme`).toEqual([]);
  }
}
