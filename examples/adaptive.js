// Shows a selector surviving a redesign: node examples/adaptive.js
import { parse } from 'sitesift';

const before = `<ul class="products">
  <li><a href="/stool">Oak stool</a> <span class="price">£20</span></li>
  <li><a href="/bench">Pine bench</a> <span class="price">£35</span></li></ul>`;
const after = `<section>
  <article><h2><a href="/p/bench">Pine bench</a></h2><footer><b class="cost">£36</b></footer></article>
  <article><h2><a href="/p/stool">Oak stool</a></h2><footer><b class="cost">£21</b></footer></article></section>`;
const options = { url: 'https://shop.example/', adaptive: true };

parse(before, options).css('.price::text');

const page = parse(after, options);
const prices = page.css('.price::text').getAll();
for (const { selector, newSelector } of page.healed) console.log(`Healed ${selector} to ${newSelector}`);
console.log(prices);
