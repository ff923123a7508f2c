import type { Json, JsonObject } from '../../core/index.js';
import { addTo } from '../../core/index.js';
import { fencedCode } from '../../markdown/index.js';
import { bold, callout, code, escapeProse, heading, item, joinBlocks, link, list } from '../markup/write.js';
import { type Description, fieldsOf, itemsOf, textOf } from './description.js';
import { type Schemas, writeExample } from './schemas.js';

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head', 'options', 'trace', 'query'];

export interface Endpoint {
  method: string;
  path: string;
  operation: JsonObject;
  /** What all the methods of its path have in common. */
  shared: JsonObject;
}

export function writeDocsLink(value: Json | undefined): string {
  const { url, description } = fieldsOf(value);
  return url ? link(escapeProse(textOf(description) || 'More'), textOf(url)) : '';
}

export const writeServers = (servers: Json | undefined): string =>
  list(
    itemsOf(servers)
      .map(fieldsOf)
      .map(({ url, description, variables }) => {
        const about = Object.entries(fieldsOf(variables)).map(([name, value]) => {
          const { default: usual, enum: allowed, description } = fieldsOf(value);
          const choices = allowed ? `, one of ${itemsOf(allowed).map(textOf).map(code).join(', ')}` : '';
          return `\n- ${code(name)}: by default ${code(textOf(usual))}${choices}. ${textOf(description)}`.trimEnd();
        });
        return item('-', [code(textOf(url)), textOf(description)].filter(Boolean).join(': ') + about.join(''));
      }),
  );

/** Any one entry of the list will do, and needs all of its schemes. */
export function writeSecurity(security: Json[]): string {
  const ways = security.map((way) =>
    Object.entries(fieldsOf(way))
      .map(
        ([name, scopes]) =>
          code(name) + (itemsOf(scopes).length > 0 ? ` (${itemsOf(scopes).map(textOf).map(code).join(', ')})` : ''),
      )
      .join(' and '),
  );
  return ways.map((way) => way || 'none').join(' or ') || 'none';
}

export class Operations {
  constructor(
    private readonly api: Description,
    private readonly schemas: Schemas,
  ) {}

  /** Swagger 2 writes a parameter's schema into the parameter. */
  #writeParameter(name: string, parameter: JsonObject, place = ''): string {
    const { schema, content, required, description, example, examples, deprecated, style, collectionFormat, explode } =
      parameter;
    const shown = example ?? this.api.resolve(Object.values(fieldsOf(examples))[0]).value;
    const own = Object.entries({ description, example: shown, deprecated }).filter(([, value]) => value !== undefined);
    const remarks = [
      place && `in ${place}`,
      required === true && 'required',
      textOf(style ?? collectionFormat),
      explode === false && 'not exploded',
    ];
    const given = schema ?? fieldsOf(Object.values(fieldsOf(content))[0]).schema ?? parameter;
    return this.schemas.writeField(code(name), given, remarks, Object.fromEntries(own));
  }

  /** Media types that carry the same are written once. */
  #writeContent(content: Json | undefined, opens: boolean): string {
    const byText = new Map<string, string[]>();
    for (const [type, media] of Object.entries(fieldsOf(content))) {
      const { schema, example, examples } = fieldsOf(media);
      const named = Object.entries(fieldsOf(examples)).flatMap(([name, one]) => {
        const { summary, description, value, externalValue } = this.api.resolve(one);
        return [
          `Example: ${escapeProse(textOf(summary) || name)}`,
          textOf(description),
          writeExample(value, type),
          code(textOf(externalValue)),
        ];
      });
      const single = writeExample(
        example ?? (opens && named.length === 0 ? this.schemas.exampleOf(schema) : undefined),
        type,
      );
      const members = this.schemas.writeMembers(schema, opens);
      const text = joinBlocks([
        schema ? `: ${this.schemas.typeOf(schema)}` : '.',
        members,
        single && 'Example:',
        single,
        ...named,
      ]);
      addTo(byText, text, type);
    }
    return joinBlocks([...byText].map(([text, types]) => types.map(code).join(', ') + text));
  }

  /** Swagger 2's schema and examples, in the form of OpenAPI 3. */
  #asContent({ schema, examples }: JsonObject, types: Json | undefined): JsonObject {
    const listed = itemsOf(types).map(textOf);
    const all = [
      ...(schema ? (listed.length > 0 ? listed : ['application/json']) : []),
      ...Object.keys(fieldsOf(examples)),
    ];
    return Object.fromEntries(all.map((type) => [type, { schema, example: fieldsOf(examples)[type] }]));
  }

  #writeResponse(status: string, given: Json | undefined, { produces = this.api.root.produces }: JsonObject): string {
    const response = this.api.resolve(given);
    const headers = Object.entries(fieldsOf(response.headers)).map(([name, one]) =>
      this.#writeParameter(name, this.api.resolve(one), 'header'),
    );
    const content = this.#writeContent(response.content ?? this.#asContent(response, produces), status.startsWith('2'));
    return joinBlocks([
      `${bold(`Response ${escapeProse(status)}`)} ${textOf(response.description)}`.trim(),
      list(headers),
      content,
    ]);
  }

  write({ method, path, operation, shared }: Endpoint): string {
    const {
      summary,
      description,
      operationId,
      deprecated,
      security,
      responses,
      callbacks,
      consumes = this.api.root.consumes,
    } = operation;
    const all = [shared.parameters, operation.parameters].flatMap(itemsOf).map((one) => this.api.resolve(one));
    const parameters = [
      ...new Map(all.flatMap((one) => (one.name ? [[`${one.in} ${one.name}`, one] as const] : []))).values(),
    ];
    const older = parameters.find((one) => one.in === 'body');
    const body = older
      ? { ...older, content: this.#asContent(older, consumes) }
      : this.api.resolve(operation.requestBody);
    const listed = parameters
      .filter((one) => one !== older)
      .map((one) => this.#writeParameter(textOf(one.name), one, textOf(one.in)));
    const servers = writeServers(operation.servers ?? shared.servers);
    const samples = itemsOf(operation['x-codeSamples'] ?? operation['x-code-samples']).map(fieldsOf);
    const calls = Object.entries(fieldsOf(callbacks)).flatMap(([name, one]) =>
      endpointsIn(this.api.resolve(one), this.api).map(
        (call) =>
          `**Callback** ${code(name)}\n\n${this.write({ ...call, operation: { ...call.operation, callbacks: undefined } }).replace(/^#+ /, '')}`,
      ),
    );
    const title = escapeProse(textOf(summary ?? shared.summary).replace(/\s+/g, ' '));
    return joinBlocks([
      heading(3, [code(`${method.toUpperCase()} ${path}`), title].filter(Boolean).join(' ')),
      deprecated === true && callout('warning', '', 'Deprecated.'),
      textOf(description ?? shared.description),
      writeDocsLink(operation.externalDocs),
      [
        operationId && `Operation: ${code(textOf(operationId))}.`,
        security && `Authentication: ${writeSecurity(itemsOf(security))}.`,
      ]
        .filter(Boolean)
        .join(' '),
      servers && `**Servers**\n\n${servers}`,
      listed.length > 0 && `**Parameters**\n\n${listed.join('\n')}`,
      Boolean(body.content) &&
        `**Request body**${body.required ? ' (required)' : ''} ${textOf(body.description)}`.trim(),
      this.#writeContent(body.content, true),
      ...Object.entries(fieldsOf(responses)).flatMap(([status, one]) =>
        status.startsWith('x-') ? [] : this.#writeResponse(status, one, operation),
      ),
      ...samples.map(
        ({ lang, source }) =>
          textOf(source) && fencedCode(textOf(source), textOf(lang).toLowerCase().replace(/\W.*/, '')),
      ),
      ...calls,
    ]);
  }
}

export const endpointsIn = (paths: Json | undefined, api: Description): Endpoint[] =>
  Object.entries(fieldsOf(paths)).flatMap(([path, value]) => {
    const shared = api.resolve(value);
    const methods = Object.keys(shared).filter((key) => METHODS.includes(key));
    return methods.map((method) => ({ method, path, shared, operation: api.resolve(shared[method]) }));
  });
