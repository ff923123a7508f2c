import { serve } from '../support/server.js';

export const PRODUCTS = ['Oak stool', 'Pine bench', 'Ash table', 'Elm chair', 'Yew chest', 'Birch shelf'].map(
  (name, index) => ({
    name,
    slug: name.toLowerCase().replace(' ', '-'),
    price: 20 + index * 7.5,
  }),
);

const frame = (body) => `<!doctype html><html lang="en"><title>Woodshop</title>
  <nav class="menu"><ul><li><a href="/">Home</a><li><a href="/about">About us</a><li><a href="/care">Wood care</a><li><a href="/trade">Trade orders</a></ul></nav>
  <main>${body}</main>`;

export const card = ({ name, slug, price }) =>
  `<div class="card"><img src="/i/${slug}.jpg"><h2 class="name"><a href="/p/${slug}">${name}</a></h2><span class="price">£${price.toFixed(2)}</span><button>Add to cart</button></div>`;

export const list = (products, next?, toCard = card) =>
  frame(
    `<h1>Furniture</h1><div class="grid">${products.map(toCard).join('')}</div>${next ? `<a rel="next" href="${next}">Next</a>` : ''}`,
  );

export const detail = ({ name, slug }) =>
  frame(`<article class="product"><h1>${name}</h1><p class="sku">SKU ${slug}</p></article>`);

export const SCHEMA = {
  baseSelector: '.card',
  fields: [
    { name: 'name', selector: '.name', type: 'text', required: true },
    { name: 'price', selector: '.price', type: 'price' },
  ],
};

/** Two pages of three products, the second of which links back to the first. */
export const shop = (routes = {}) =>
  serve({
    '/': list(PRODUCTS.slice(0, 3), '/more'),
    '/more': list(PRODUCTS.slice(3), '/'),
    ...Object.fromEntries(PRODUCTS.map((product) => [`/p/${product.slug}`, detail(product)])),
    ...routes,
  });
