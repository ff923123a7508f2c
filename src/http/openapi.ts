import { VERSION } from '../core/index.js';
import { inputSchemaOf, type JsonSchema, outputSchemaOf, SERVED, type Service } from '../service/index.js';
import type { ServeInput } from './definition.js';

const TEXT = { type: 'string' };
const COUNT = { type: 'integer' };
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const listOf = (items: JsonSchema) => ({ type: 'array', items });
const object = (required: JsonSchema, optional: JsonSchema = {}) => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});
const json = (description: string, schema: JsonSchema) => ({
  description,
  content: { 'application/json': { schema } },
});

const REMARKS = { failures: listOf(ref('Failure')), warnings: listOf(TEXT) };
const ERROR_ANSWER = json('Nothing usable came back', object({ error: ref('Error') }));
const SHARED_SCHEMAS = {
  Error: object({ code: TEXT, message: TEXT }),
  Failure: object({ url: TEXT, error: ref('Error') }, { attempts: listOf({ type: 'object' }) }),
  Job: object(
    {
      ...{ id: TEXT, operation: TEXT, createdAt: TEXT, expiresAt: TEXT, completed: COUNT, expected: COUNT },
      status: { enum: ['queued', 'running', 'completed', 'failed', 'cancelled'] },
      ...REMARKS,
    },
    { results: listOf({}), next: TEXT, summary: TEXT, error: ref('Error') },
  ),
};

const JOB_PATH = {
  parameters: [{ name: 'id', in: 'path', required: true, schema: TEXT }],
  get: {
    operationId: 'getJob',
    summary: "A job's state, and a page of its results",
    parameters: ['skip', 'limit'].map((name) => ({ name, in: 'query', schema: COUNT })),
    responses: { 200: json('The job', ref('Job')), default: ERROR_ANSWER },
  },
  delete: {
    operationId: 'cancelJob',
    summary: 'Cancel a job',
    responses: { 200: json('The job', ref('Job')), default: ERROR_ANSWER },
  },
};

const HEALTH = object({
  status: TEXT,
  version: TEXT,
  requests: COUNT,
  jobs: object({ running: COUNT, queued: COUNT }),
});

/** A recursive schema points into itself from its root, which here is the document's. */
const rootedAt = (name: string, schema: JsonSchema): JsonSchema =>
  JSON.parse(JSON.stringify(schema).replaceAll('"$ref":"#', `"$ref":"${ref(name).$ref}`));

function pathOf(id: string, summary: string) {
  const outcome = object(
    { status: { enum: ['done', 'partial'] }, results: listOf(ref(`${id}Result`)), ...REMARKS },
    { summary: TEXT },
  );
  return {
    post: {
      operationId: id,
      summary,
      parameters: [
        { name: 'Prefer', in: 'header', description: 'Run it as a job', schema: { enum: ['respond-async'] } },
      ],
      requestBody: { required: true, content: { 'application/json': { schema: ref(`${id}Input`) } } },
      responses: {
        200: {
          description: 'The results, or by Accept what the command line would print',
          content: { 'application/json': { schema: outcome }, 'text/plain': { schema: TEXT } },
        },
        202: json('A job was queued', object({ id: TEXT, url: TEXT })),
        default: ERROR_ANSWER,
      },
    },
  };
}

function convertPath() {
  const {
    responses: { 202: _job, ...responses },
  } = pathOf('read', '').post;
  return {
    post: {
      operationId: 'convert',
      summary: "Convert the file in the body. The query takes read's options",
      parameters: ['name', 'url'].map((name) => ({ name, in: 'query', schema: TEXT })),
      requestBody: { required: true, content: { 'application/octet-stream': {} } },
      responses,
    },
  };
}

/** Describes /v1 as this server offers it, from the operations' own schemas. */
export function openApiDocument(service: Service, { token }: ServeInput): object {
  const schemas: Record<string, JsonSchema> = { ...SHARED_SCHEMAS };
  const paths: Record<string, object> = {};
  for (const name of SERVED) {
    const { operation, offered } = service.describe(name);
    const id = name.replace(/[ -](.)/g, (_, letter) => letter.toUpperCase());
    schemas[`${id}Input`] = inputSchemaOf(offered);
    schemas[`${id}Result`] = rootedAt(`${id}Result`, outputSchemaOf(operation));
    paths[`/v1/${name.replace(' ', '/')}`] = pathOf(id, operation.description);
  }
  const health = { operationId: 'health', summary: 'Whether the server is up', security: [] };
  return {
    openapi: '3.1.0',
    info: { title: 'sitesift', version: VERSION, description: 'Turn web pages and sites into Markdown and data.' },
    paths: {
      ...paths,
      '/v1/convert': convertPath(),
      '/v1/jobs/{id}': JOB_PATH,
      '/health': { get: { ...health, responses: { 200: json('It is', HEALTH) } } },
    },
    security: token ? [{ token: [] }] : [],
    components: { schemas, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
