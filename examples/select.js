// Prints the products on one page: node examples/select.js URL
import { fetchPage } from 'sitesift';

const page = await fetchPage(process.argv[2]);
for (const card of page.css('.card')) {
  const link = page.resolve(card.css('a::attr(href)').get());
  console.log(card.css('h2').first?.text, card.xpath('.//*[@class="price"]/text()').get(), link);
}
