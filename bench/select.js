// Parse-and-select against cheerio, and the cost of relocation in parses, on a page of 5,000 elements.
import { parse } from '../dist/index.js';
import { measure, median, printTable } from './support/measure.js';
import { installPeers } from './support/peers.js';

const CARDS = 833;
const WARM_UP_ROUNDS = 5;
const ROUNDS = 15;
const REPEATS = 5;

const WOODS = ['Oak', 'Pine', 'Ash', 'Elm', 'Yew', 'Birch', 'Larch'];
const PIECES = ['stool', 'bench', 'table', 'chair', 'chest', 'shelf'];
const nameOf = (index) => `${WOODS[index % 7]} ${PIECES[index % 6]} no. ${index}`;
const pageOf = (card) =>
  `<!doctype html><title>Shop</title><main>${Array.from({ length: CARDS }, (_, index) => card(index)).join('\n')}</main>`;

const before = pageOf(
  (index) => `<div class="card"><h2><a href="/p/${index}">${nameOf(index)}</a></h2><img src="/i/${index}.jpg" alt="">
    <p class="blurb">Made by hand and finished with oil.</p><span class="price">£${20 + (index % 50)}.00</span></div>`,
);
const after = pageOf(
  (
    index,
  ) => `<article class="x1"><img src="/c/${index}.webp" alt=""><a href="/item/${index}"><h3>${nameOf(index)}</h3></a>
    <b class="x2">£${21 + (index % 50)}.50</b><p class="x3">Made by hand and finished with wax.</p></article>`,
);

const cheerio = await installPeers({ cheerio: '1.1.2' }).load('cheerio');
const fingerprint = parse(before).css('.price')[600].fingerprint();

function counted(values) {
  if (values.length !== CARDS) throw new Error(`Selected ${values.length} of ${CARDS} prices.`);
}

/** Each job may prepare something, which is not timed. */
const JOBS = {
  'cheerio: parse and select': () => () => {
    const $ = cheerio.load(before);
    counted(
      $('.card .price')
        .toArray()
        .map((element) => $(element).text()),
    );
  },
  'sitesift: parse and select': () => () => counted(parse(before).css('.card .price::text').getAll()),
  'sitesift: parse and XPath': () => () => counted(parse(before).xpath('//span[@class="price"]/text()').getAll()),
  'sitesift: parse': () => () => parse(after),
  // On a page that has just been parsed, so that nothing about it is known yet.
  'sitesift: relocate'() {
    const page = parse(after);
    return () => {
      if (page.relocate(fingerprint)?.element.parent.css('h3')[0].text !== nameOf(600))
        throw new Error('Relocation failed.');
    };
  },
};

const times = Object.fromEntries(Object.keys(JOBS).map((name) => [name, []]));
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const [name, prepare] of Object.entries(JOBS)) {
    const runs = Array.from({ length: REPEATS }, prepare);
    const { cpuMs } = await measure(() => runs.map((run) => run()).length);
    if (round >= 0) times[name].push(cpuMs / REPEATS);
  }
}

const ms = (name) => median(times[name]);
printTable(Object.keys(JOBS).map((job) => ({ job, 'CPU ms': ms(job).toFixed(1) })));
const lead = ms('cheerio: parse and select') / ms('sitesift: parse and select');
const parses = ms('sitesift: relocate') / ms('sitesift: parse');
console.log(
  `\n${parse(after).css('*').length} elements. Parse and select: ${lead.toFixed(1)} times as fast as cheerio. Relocation: ${parses.toFixed(1)} parses.`,
);
if (lead <= 1 || parses >= 3) process.exitCode = 1;
