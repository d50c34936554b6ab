import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { BALL, ESTIMATED_BALL, EXAMPLES, MATRIX } from '../support/inputs.js';
import { numberModule, pickingModel } from '../support/own-tasks.js';
import { eventually, sample, sandbox, stop } from '../support/sandbox.js';
import { findProgram, itWith } from '../support/tools.js';

const it = itWith('chromium');
let launching;
afterAll(async () => (await launching)?.close());

/** Opens the page, and records every console error and every request but the one for the page. */
async function open(box, options) {
  launching ??= chromium.launch({ executablePath: findProgram('chromium') });
  const page = await (await launching).newPage(options);
  onTestFinished(() => page.close());
  const url = pathToFileURL(box.path('page.html')).href;
  const troubles = [];
  page.on('console', (message) => troubles.push(message.text()));
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('request', (request) => request.url() === url || troubles.push(request.url()));
  await page.goto(url);
  return { page, troubles };
}

async function reported(files) {
  const box = sandbox(files);
  await box.ratchet('run', '--steps', 100_000);
  await box.ratchet('report', '--html', 'page.html');
  return box;
}

it('shows the figures of the JSON, sorts them, and draws every picture, with no error and no request', async () => {
  const box = await reported({
    ...ESTIMATED_BALL,
    ...MATRIX,
    ...EXAMPLES,
    'inputs/track/a.in': sample('track/example1.in'),
  });
  const { tests, totals } = await box.json('report');
  const { page, troubles } = await open(box);
  const column = (number, table = '#tests') =>
    page.locator(`${table} tbody tr > :nth-child(${number})`).allInnerTexts();
  expect(await column(1)).toEqual(tests.map(({ label }) => label));
  for (const { task, score } of totals) {
    const titles = await page.locator(`#tests-${task} thead th`).allInnerTexts();
    for (const place of titles.keys())
      expect((await column(place + 1, `#tests-${task}`)).join('')).not.toBe('');
    expect(titles.includes('points')).toBe(score !== null);
    if (score === null) continue;
    expect((await column(2, `#tests-${task}`)).map((text) => text.replace('~', ''))).toEqual(
      tests.filter((test) => test.task === task).map((test) => test.score.toFixed(2)),
    );
  }
  expect(await page.locator('.totals').innerText()).toContain(`~${totals[0].score.toFixed(2)} of 80`);

  const rising = tests
    .filter(({ task }) => task === 'katamari')
    .sort((one, other) => one.objective - other.objective)
    .map(({ label }) => label);
  for (const order of [rising, rising.toReversed()]) {
    await page.locator('#tests-katamari').getByRole('button', { name: 'objective' }).click();
    expect(await column(1, '#tests-katamari')).toEqual(order);
  }

  const titles = [];
  for (const section of await page.locator('section').all()) {
    await section.scrollIntoViewIfNeeded();
    await section.locator('svg').first().waitFor();
    titles.push(await section.locator('h3').allInnerTexts());
  }
  expect(titles[0]).toEqual(['Convergence', 'The route', 'Weight along the route']);
  expect(titles.at(-1)).toEqual(['Convergence', 'Row loads against the bound']);
  const stops = Number(box.read('outputs/katamari/ball.out').split('\n')[0]);
  expect(await page.locator('#test-1 figure').nth(1).locator('circle').count()).toBe(stops);
  expect(troubles).toEqual([]);
});

it('names its columns as the tables do', async () => {
  const box = await reported({ ...BALL, ...MATRIX });
  const { page } = await open(box);
  const titles = await page.locator('#tests thead th, #outlook thead th').allInnerTexts();
  const { stdout } = await box.ratchet('report');
  expect(titles).toEqual(expect.arrayContaining(['ratio', 'gap', 'times found']));
  for (const title of titles) expect(stdout).toContain(title);
});

it('keeps a late gain apart from the best in the convergence chart', async () => {
  const late = sandbox(numberModule());
  for (const answer of [1_000_000, 1001, 1000]) {
    late.writeAll(numberModule(`firstAnswer: () => ({ value: ${answer} })`));
    await late.run({ steps: 1 });
  }
  await late.ratchet('report', '--html', 'page.html');
  const dots = (await open(late)).page.locator('#test-1 circle');
  await dots.first().waitFor();
  const heights = await dots.evaluateAll((all) => all.map((dot) => Number(dot.getAttribute('cy'))));
  expect(heights.at(-1) - heights.at(-2)).toBeGreaterThan(15);
});

it('fits a phone, in the dark', async () => {
  const { page, troubles } = await open(await reported(BALL), {
    viewport: { width: 360, height: 740 },
    colorScheme: 'dark',
  });
  await page.locator('svg').first().waitFor();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  const points = await page.locator('#tests').getByRole('button', { name: 'points' }).boundingBox();
  expect(points.x + points.width).toBeLessThan(360);
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(20, 23, 28)');
  expect(troubles).toEqual([]);
});

it('keeps markup in a name, a seed or an answer as text', async () => {
  const name = `<script>alert(1)<\\script><img src=x onerror="alert('2')">`;
  const closer = '</script><b id=x>';
  const box = sandbox({
    [`inputs/assembly/${name}.in`]: '1 1 7',
    'inputs/track/a.in': sample('track/example1.in'),
  });
  await box.ratchet('run', '--seed', closer);
  box.write('outputs/track/a.out', '<img>');
  await box.ratchet('report', '--html', 'page.html');
  const { page, troubles } = await open(box);
  expect(await page.locator('section h2').textContent()).toBe(`assembly/${name}`);
  expect(await page.locator('#runs').textContent()).toContain(closer);
  expect(await page.locator('.remarks').textContent()).toContain('found "<img>"');
  expect([await page.locator('img, #x').count(), troubles]).toEqual([0, []]);
});

it("shows a model's terms as text, also for a test with no picture", async () => {
  const box = sandbox({
    ...pickingModel(`model.add('<img src=x>', 1, () => 2 * has(0));`),
    'inputs/own/b.in': '',
    'outputs/own/a.out': '1 0 1 1\n',
  });
  await box.ratchet('report', '--html', 'page.html');
  const { page, troubles } = await open(box);
  expect(await page.locator('section h2').allInnerTexts()).toEqual(['own/a']);
  expect(await page.locator('section td').allInnerTexts()).toEqual(['cost', '8', '<img src=x>', '2']);
  expect([await page.locator('img, .pictures').count(), troubles]).toEqual([0, []]);
});

it('is kept fresh during a run, and stops reloading after it', async () => {
  const box = sandbox(BALL);
  const run = box.startDrowsy('run', '--html', 'page.html');
  await eventually(() => box.has('page.html') && box.read('page.html').includes('The route'));
  expect(box.read('page.html')).toContain('http-equiv="refresh"');
  await stop(run);
  const { page } = await open(box);
  expect(await page.locator('meta[http-equiv=refresh]').count()).toBe(0);
  expect(await page.locator('#tests').innerText()).toContain((await box.objectives())[0].toFixed(2));
});
