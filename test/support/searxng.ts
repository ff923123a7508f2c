import { reply, serve } from './server.js';

/** Answers as SearXNG's JSON API does, two results to a page. */
export const searxng = (urls, unresponsive = []) =>
  serve({
    '/search': (request, response) => {
      const { searchParams } = new URL(request.url, 'http://localhost');
      const from = (Number(searchParams.get('pageno')) - 1) * 2;
      const results = urls.map((url, index) => ({
        ...{ url, title: `Result ${index + 1}`, content: `About result ${index + 1}`, score: 4 / (index + 1) },
        ...{ engine: 'one', engines: ['one'], positions: [index + 1], category: 'general', publishedDate: null },
      }));
      const answer = {
        ...{ query: searchParams.get('q'), number_of_results: 0, results: results.slice(from, from + 2) },
        ...{ answers: [], corrections: [], infoboxes: [], suggestions: [], unresponsive_engines: unresponsive },
      };
      reply(JSON.stringify(answer), { 'content-type': 'application/json' })(request, response);
    },
  });
