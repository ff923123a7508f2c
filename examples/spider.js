// Goes through a shop's list pages, and reads each product's own page: node examples/spider.js URL
import { Spider } from 'sitesift';

const spider = new Spider({
  start: process.argv[2],
  handlers: {
    *list({ page, follow }) {
      yield follow(page.css('.card h2 a'), { handler: 'product' });
      yield follow(page.css('a[rel=next]'));
    },
    *product({ page }) {
      yield { name: page.css('h1::text').get(), sku: page.css('.sku::text').get() };
    },
  },
});

for await (const item of spider) console.log(item);
console.log(`${spider.stats.items} items from ${spider.stats.pages} pages`);
