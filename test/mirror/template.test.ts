import { describe, expect, test } from 'vitest';
import { crawl } from '../../src/index.js';
import { collect, editableSite, snapshot } from '../crawl/site.js';
import { folder, sitesift } from '../support/cli.js';
import { bodyOf, mirror } from './support.js';

const NAMES = 'anchor beacon cleat davit fender gaff halyard jib keel lanyard'.split(' ');
const PLACES = 'Arran Bute Coll Eigg Gigha Harris Islay Jura Lewis Mull'.split(' ');
const next = (n, step = 1) => (n + step) % NAMES.length;
const prose = (n, topic) =>
  `The ${topic} of the ${NAMES[n]} was tried off ${PLACES[n]} in a heavy sea, and it held through ${n + 2} winters without any repair.`;
const links = (numbers, text = (n) => NAMES[n]) =>
  numbers.map((n) => `<li><a href="/${NAMES[n]}">${text(n)}</a></li>`).join('');

// No class name or landmark says what anything is for.
const frame = (title, content, side = '') => `<!doctype html><title>${title} | Quay</title>
  <div class="x1"><ul>${links([...NAMES.keys()])}</ul></div>
  <div class="x2"><div class="x3"><h1>${title}</h1>${content}</div><div class="x4">${side}</div></div>
  <div class="x5"><p>Quay has served the islands for three generations, and every page here is written by people who sail these waters themselves.</p></div>`;
const siteOf = (pageOf) => ({ '/': pageOf(0), ...Object.fromEntries(NAMES.map((name, n) => [`/${name}`, pageOf(n)])) });

const DELIVERY =
  'Delivery is free on orders over fifty pounds, and you can return anything within thirty days for a full refund.';
const product = (n) =>
  frame(
    `Bronze ${NAMES[n]}`,
    `<div class="p1">£${n + 20}.50</div><div class="p2"><p>${prose(n, 'casting')}</p><p>${prose(n, 'polish')}</p></div>
    <table><tr><th>Metal</th><td>Bronze</td></tr><tr><th>Weight</th><td>${n + 1} kg</td></tr></table>
    <div class="p3"><p>${DELIVERY}</p></div>`,
    [1, 2, 3]
      .map(
        (step) =>
          `<div class="p4"><a href="/${NAMES[next(n, step)]}">Bronze ${NAMES[next(n, step)]}</a><p>${prose(next(n, step), 'casting')}</p></div>`,
      )
      .join(''),
  );

const BIOGRAPHY =
  'The writer kept the light on the north pier for twenty years, and now mends nets and writes about it every week.';
const post = (n) =>
  frame(
    `A week on ${PLACES[n]}`,
    `<div class="b1"><p>${prose(n, 'rigging')}</p><p>${prose(n, 'hull')}</p></div><div class="b2"><p>${BIOGRAPHY}</p></div>`,
  );

const WARNING = 'This interface may change in any release, so pin the version that you build against.';
const reference = (n) =>
  frame(
    NAMES[n],
    `<p>${prose(n, 'handle')}</p><div class="d1"><p>Warning</p><p>${WARNING}</p></div><pre>open(handle, flags)</pre>
    ${
      n % 2
        ? `<p>${prose(n, 'buffer')}</p>`
        : `<ul>${links(
            [1, 2, 3, 4].map((step) => next(n, step)),
            (to) => `From ${NAMES[n]} to ${NAMES[to]}`,
          )}</ul>`
    }
    <div class="d2"><p>Note: all calls block.</p></div>`,
  );

const mirrored = async (pageOf, options) => {
  const site = await editableSite(siteOf(pageOf));
  return { site, ...(await mirror(site, options)) };
};

describe("a site's template", () => {
  test('leaves a product its price, text and table, without the terms and teasers', async () => {
    const { files } = await mirrored(product);
    expect(bodyOf(files['davit.md']).replace(/ +/g, ' ')).toMatch(/^# Bronze davit\n\n£23.50\n\n/);
    for (const kept of [prose(3, 'casting'), prose(3, 'polish'), 'Metal', 'Bronze |', '4 kg'])
      expect(files['davit.md']).toContain(kept);
    expect(files['davit.md']).not.toMatch(/Delivery|fender|generations/);
  });

  test("takes the writer's biography from each post, which a post alone keeps", async () => {
    const { site, files } = await mirrored(post);
    expect(bodyOf(files['davit.md'])).toBe(`# A week on Eigg\n\n${prose(3, 'rigging')}\n\n${prose(3, 'hull')}\n`);
    const alone = folder();
    await sitesift(['crawl', `${site.url}/`, '-o', alone, '--tier', 'http', '--no-site-template']);
    expect(snapshot(alone)['davit.md']).toContain(BIOGRAPHY);
  });

  test('keeps lists of links, and the warnings and signatures that docs repeat', async () => {
    const { files } = await mirrored(reference);
    for (const kept of [WARNING, 'open(handle, flags)', 'all calls block', '[From cleat to gaff](gaff.md)'])
      expect(files['cleat.md']).toContain(kept);
    expect(files['cleat.md']).not.toMatch(/generations|\[keel\]/);
  });

  test('does not depend on the order of fetching', async () => {
    const { site, files } = await mirrored(product, { concurrency: 1 });
    for (const [path, html] of Object.entries(site.pages))
      site.pages[path] = (_, response) =>
        setTimeout(
          () => response.writeHead(200, { 'content-type': 'text/html' }).end(html),
          100 - NAMES.indexOf(path.slice(1)) * 10,
        );
    const again = (await mirror(site, { concurrency: 10 })).files;
    const withoutManifest = ({ 'sitesift.json': manifest, ...others }) => [others, JSON.parse(manifest).template];
    expect(withoutManifest(again)).toEqual(withoutManifest(files));
  });

  test('is applied to a page that changes, and a sync rewrites no other', async () => {
    const { site, root } = await mirrored(post);
    site.pages['/gaff'] = post(5).replace('rigging', 'steering');
    const { changes, files } = await mirror(site, {}, root);
    expect(changes).toMatchObject({ changed: ['gaff.md'], added: [], removed: [] });
    expect(files['gaff.md']).toContain('steering');
    expect(files['gaff.md']).not.toContain(BIOGRAPHY);
  });

  test('is learnt anew after a redesign', async () => {
    const { site, root } = await mirrored(post);
    Object.assign(
      site.pages,
      siteOf((n) => post(n).replaceAll('class="', 'class="new-')),
    );
    const { changes } = await mirror(site, { accept: true }, root);
    expect(changes).toMatchObject({ changed: [], added: [], removed: [] });
  });

  test('is not learnt from copies of one page', async () => {
    const { files } = await mirrored((n) => post(n < 9 ? 0 : n));
    expect(files['index.md']).toContain(prose(0, 'hull'));
  });

  test('is named as the reason, in JSON lines and for a mirror', async () => {
    const site = await editableSite(siteOf(post));
    const documents = await collect(crawl(`${site.url}/`, { tier: 'http', siteTemplate: true, explain: true }));
    expect(documents).toHaveLength(10);
    for (const { markdown, dropped, status, ...others } of documents) {
      expect([markdown.includes(BIOGRAPHY), status, 'sketched' in others]).toEqual([false, 200, false]);
      expect(dropped).toContainEqual(expect.objectContaining({ reason: 'site-template', text: BIOGRAPHY }));
    }
    const { stderr } = await sitesift(['crawl', `${site.url}/`, '-o', folder(), '--tier', 'http', '--explain']);
    expect(stderr.match(/dropped \(site-template, [\d.]+\): The writer kept/g)).toHaveLength(1);
  });
});
