import { mapProse } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import { code, escapeProse, heading, item, joinBlocks, list } from '../markup/write.js';
import type { Reading } from '../sites/reading.js';
import { Description, fieldsOf, itemsOf, type Open, textOf } from './description.js';
import { type Endpoint, endpointsIn, Operations, writeDocsLink, writeSecurity, writeServers } from './operations.js';
import { Schemas } from './schemas.js';

function writeFlow(name: string, flow: JsonObject): string {
  const urls = ['authorizationUrl', 'tokenUrl', 'refreshUrl'].flatMap((key) =>
    flow[key] ? `${key} ${code(textOf(flow[key]))}` : [],
  );
  const scopes = Object.entries(fieldsOf(flow.scopes)).map(
    ([scope, about]) => `\n- Scope ${code(scope)}: ${textOf(about)}`,
  );
  return item('-', `Flow ${code(name)}: ${urls.join(', ')}${scopes.join('')}`);
}

function writeScheme(name: string, scheme: JsonObject): string {
  const http = textOf(scheme.scheme ?? 'basic').replace(/^./, (initial) => initial.toUpperCase());
  const header = `the header ${code(`Authorization: ${http} <${textOf(scheme.bearerFormat) || (http === 'Bearer' ? 'token' : 'credentials')}>`)}`;
  const ways = new Map<Json | undefined, string>([
    ['apiKey', `a key in the ${textOf(scheme.in).replace('query', 'query parameter')} ${code(textOf(scheme.name))}`],
    ['http', header],
    ['basic', header],
    ['oauth2', 'OAuth 2'],
    ['openIdConnect', `OpenID Connect at ${code(textOf(scheme.openIdConnectUrl))}`],
  ]);
  const flows = Object.entries(fieldsOf(scheme.flows ?? (scheme.flow ? { [textOf(scheme.flow)]: scheme } : {})));
  const line = `${code(name)}: ${ways.get(scheme.type) ?? textOf(scheme.type)}. ${textOf(scheme.description)}`.trim();
  return item('-', [line, ...flows.map(([kind, flow]) => writeFlow(kind, fieldsOf(flow)))].join('\n'));
}

/** Swagger 2 gives the parts of an address. A relative one starts where the description is. */
function serversOf({ servers, host, basePath = '', schemes }: JsonObject, url?: string): Json {
  const older = host
    ? itemsOf(schemes ?? ['https']).map((scheme) => ({ url: `${scheme}://${host}${basePath}` }))
    : basePath
      ? [{ url: basePath }]
      : [];
  return itemsOf(servers ?? older)
    .map(fieldsOf)
    .map((server) => {
      const own = textOf(server.url);
      return url && /^\/(?!\/)/.test(own) ? { ...server, url: new URL(url).origin + own } : server;
    });
}

/** Headings in descriptions stay below those of the part that they describe. */
function lowerHeadings(root: JsonObject): void {
  const waiting: [Json | undefined, number][] = Object.entries(root).map(([key, value]) => [
    value,
    key === 'info' ? 2 : key === 'tags' ? 3 : 4,
  ]);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [value, level] = next;
    if (typeof value !== 'object' || !value) continue;
    for (const [key, child] of Object.entries(value))
      if (!/^(?:example|value|default)$/.test(key)) waiting.push([child, level]);
    const own = fieldsOf(value);
    if (typeof own.description !== 'string' || !/^#{1,6} /m.test(own.description)) continue;
    own.description = mapProse(own.description, (prose) => {
      const top = (prose.match(/^#{1,6}(?= )/gm) ?? []).reduce((least, { length }) => Math.min(least, length), level);
      return prose.replace(/^#{1,6}(?= )/gm, ({ length }) => '#'.repeat(Math.min(6, length + level - top)));
    });
  }
}

/** An OpenAPI or Swagger description as a reference: servers, authentication, operations by tag, and schemas. */
export async function readOpenApi(text: string, name: string, url?: string, open?: Open): Promise<Reading> {
  const api = await Description.load(text, name, open);
  const { root } = api;
  lowerHeadings(root);
  const schemas = new Schemas(api);
  const operations = new Operations(api, schemas);
  const info = api.resolve(root.info);
  const section = (title: string, ...blocks: (string | false)[]): string =>
    blocks.some(Boolean) ? joinBlocks([heading(2, title), ...blocks]) : '';

  const tags = new Map(
    itemsOf(root.tags)
      .map(fieldsOf)
      .map((tag) => [textOf(tag.name), { tag, endpoints: [] as Endpoint[] }]),
  );
  for (const endpoint of endpointsIn(api.resolve(root.paths), api)) {
    const own = textOf(itemsOf(endpoint.operation.tags)[0]) || 'Operations';
    if (!tags.has(own)) tags.set(own, { tag: { name: own }, endpoints: [] });
    tags.get(own)?.endpoints.push(endpoint);
  }
  const schemes = Object.entries(api.resolve(fieldsOf(root.components).securitySchemes ?? root.securityDefinitions));
  const title = [textOf(info.title) || 'API', textOf(info.version)].filter(Boolean).join(' ');
  const markdown = joinBlocks([
    heading(1, escapeProse(title)),
    textOf(info.summary),
    textOf(info.description),
    writeDocsLink(root.externalDocs),
    section('Servers', writeServers(serversOf(root, url))),
    section(
      'Authentication',
      Boolean(root.security) && `Unless an operation says otherwise: ${writeSecurity(itemsOf(root.security))}.`,
      list(schemes.map(([key, scheme]) => writeScheme(key, api.resolve(scheme)))),
    ),
    ...[...tags.values()].map(({ tag, endpoints }) =>
      section(
        escapeProse(textOf(tag['x-displayName'] ?? tag.name)),
        textOf(tag.description),
        joinBlocks(endpoints.map((one) => operations.write(one))),
      ),
    ),
    section(
      'Webhooks',
      joinBlocks(endpointsIn(root.webhooks ?? root['x-webhooks'], api).map((one) => operations.write(one))),
    ),
    section('Schemas', joinBlocks([...schemas.sections()])),
  ]);
  const broken = [...api.broken];
  const missing = [
    broken.length > 0 &&
      `These references could not be followed: ${broken.slice(0, 5).join(', ')}${broken.length > 5 ? ` and ${broken.length - 5} more` : ''}.`,
    schemas.isCut && 'Some schemas are nested too deeply, or are too large, to be shown whole.',
  ];
  return {
    markdown,
    title,
    description: textOf(info.summary) || undefined,
    hasOwnTitle: true,
    missing: missing.filter((one) => one !== false),
  };
}
