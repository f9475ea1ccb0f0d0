import { readFile } from 'node:fs/promises';
import { RECORD_PROBLEMS } from '../delivery/helpers.js';
import { expect, flush, item, test } from '../support/index.js';
import { at, seenIds, TIMING } from '../support/seen.js';
import { expectCounted, FREEZE_TIMEOUT_MS, QUICK } from './helpers.js';

test.describe.configure({ timeout: FREEZE_TIMEOUT_MS });

for (const [name, listen, trigger] of [
  ['flushes as consent ends the view', `host.on('view-end', () => seenkit.flush())`, `setConsent('off')`],
  ['flushes as consent falls', `host.on('consent', () => seenkit.flush())`, `setConsent('performance')`],
  ['flushes as the tracker stops', `host.on('view-end', () => seenkit.flush())`, 'stop()'],
  ['starts a view as one ends', `host.on('view-end', () => seenkit.startView('again'))`, `startView('next')`],
  ['starts a view as one starts', `host.on('view', () => seenkit.startView('again'))`, `startView('next')`],
  ['logs for every event', `host.on('event', () => seenkit.onAction('echo'))`, `onAction('y')`],
  [
    'logs twice for every event',
    `host.on('event', () => { seenkit.onAction('echo'); seenkit.onImpression({ contentId: 'echo' }); })`,
    `onAction('y')`,
  ],
]) {
  test(`a plugin that ${name} does not freeze the page`, async ({ open, page }) => {
    await open('', { head: TIMING });
    await at(
      page,
      `seenkit.use({ name: 'eager', setup(host) { ${listen} } });
       seenkit.onAction('x'); seenkit.${trigger}; await frames(); await seenkit.flush()`,
    );
    expect(await page.evaluate('frames().then(() => "responsive")')).toBe('responsive');
  });
}

const GRID = `<div style="display:grid;grid-template-columns:100px 100px"><seen-collection name="grid">
  <seen-item content-id="a"><p>a</p></seen-item><seen-item content-id="b"><p>b</p></seen-item>
</seen-collection></div>`;

for (const [name, body, change] of [
  ['assigns its adopted style sheets', GRID, 'document.adoptedStyleSheets = [new CSSStyleSheet()]'],
  ['empties its adopted style sheets', GRID, 'document.adoptedStyleSheets.length = 0'],
  [
    'assigns a shadow root’s style sheets',
    `<main><template shadowrootmode="open">${GRID}</template></main>`,
    `$('main').shadowRoot.adoptedStyleSheets = [new CSSStyleSheet()]`,
  ],
  ['replaces its head', GRID, `document.head.innerHTML = '<style>body{margin:0}</style>'`],
]) {
  test(`the elements keep out of a grid when the page ${name}`, async ({ open, page, gateway }) => {
    await open(body, { head: TIMING, options: QUICK });
    await expectCounted(page, gateway, ['a', 'b']);
    await at(page, `${change}; await frames()`);
    await expect.poll(() => page.locator('p').last().boundingBox()).toMatchObject({ x: 100, width: 100 });
  });
}

test('a component can take its elements to another window, style itself there, and come back', async ({
  open,
  page,
}) => {
  await open(`<main><template shadowrootmode="open">${GRID}</template></main><iframe></iframe>`, {
    head: TIMING,
  });
  await at(
    page,
    `const host = $('main'), other = $('iframe').contentWindow;
     other.document.body.append(host);
     host.shadowRoot.adoptedStyleSheets = [new other.CSSStyleSheet()];
     await frames();
     document.body.prepend(host)`,
  );
  expect(await page.locator('p').last().boundingBox()).toMatchObject({ x: 100, width: 100 });
});

for (const [name, refuse] of Object.entries({
  'is blocked': (response) => response.destroy(),
  'is missing': (response) => response.writeHead(404).end(),
  'is replaced by an empty script': (response) =>
    response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': 'no-store' }).end(),
})) {
  test(`a plugin whose file ${name} gives a stand-in, and is tried again`, async ({
    open,
    page,
    site,
    gateway,
  }) => {
    const source = await readFile('dist/seenkit-network.js');
    let isBlocked = true;
    site.route('/dist/seenkit-network.js', (_, response) =>
      isBlocked
        ? refuse(response)
        : response.writeHead(200, { 'content-type': 'text/javascript' }).end(source),
    );
    await open(site.scriptTag().replace(gateway.url, '/dist'), { head: RECORD_PROBLEMS, options: false });
    const timeRequest = (path) =>
      at(page, `(await seenkit.plugin('network')).startRequest('GET', '${path}').end({ status: 200 })`);
    await timeRequest('/lost');
    expect(await page.evaluate('problems.length')).toBe(1);
    isBlocked = false;
    await timeRequest('/timed');
    await flush(page);
    expect(gateway.events('request')).toMatchObject([{ url: `${site.url}/timed` }]);
  });
}

test('waiting for a plugin ends under Trusted Types, and after stop @chromium', async ({ open, page }) => {
  await open('', {
    head: RECORD_PROBLEMS,
    headers: { 'content-security-policy': "require-trusted-types-for 'script'" },
    options: { worker: false },
  });
  await at(page, `(await seenkit.plugin('timers')).startTimer('Search').submit()`);
  expect(await page.evaluate('problems.length')).toBe(1);
  await at(
    page,
    `seenkit.stop(); (await seenkit.plugin('engagement')).annotate('article', 'section', 'Sport')`,
  );
});

test('a script tag of type module is found', async ({ open, page, site, gateway }) => {
  await open(item('a') + site.scriptTag(QUICK).replace('defer', 'type="module"'), { options: false });
  await expectCounted(page, gateway, ['a']);
});

for (const [name, tag] of Object.entries({
  'merged into another file': '<script src="/merged.js"></script>',
  'run from text by a loader': `<script>fetch('/merged.js').then((reply) => reply.text()).then(eval)</script>`,
  'imported by a module': `<script type="module">import '/merged.js'</script>`,
})) {
  test(`a script ${name}, with no options, says so`, async ({ open, site, gateway, warnings }) => {
    const source = await readFile('dist/seenkit.js');
    site.route('/merged.js', (_, response) =>
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(`window.other = 1;\n${source}`),
    );
    await open(item('a') + tag, { options: false });
    await expect.poll(() => warnings).toEqual([expect.stringContaining('seenkitConfig')]);
    expect(seenIds(gateway)).toEqual([]);
  });
}
