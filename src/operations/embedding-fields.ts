import * as z from 'zod';
import { field, grouped } from './fields.js';

/** The input that says whether, and with which model, a query is matched by its meaning. */
export const embeddingFields = grouped('Meaning', {
  semantic: field(z.boolean().optional(), {
    description: 'Match by meaning too. The first use fetches a model, which later queries then use unasked',
    setting: true,
    trusted: true,
  }),
  embeddingModel: field(z.string().min(1).optional(), {
    description: "Another embedding model: a folder with an ONNX model, or a server's, such as ollama/all-minilm",
    value: 'dir|name',
    setting: true,
    trusted: true,
    needsTrust: 'warn',
  }),
  embeddingUrl: field(z.string().min(1).optional(), {
    description: 'The base URL of an OpenAI-compatible embeddings server',
    value: 'url',
    setting: true,
    trusted: true,
    needsTrust: 'warn',
  }),
  embeddingKey: field(z.string().min(1).optional(), {
    description: 'The key of that server',
    value: 'key',
    setting: true,
    secret: true,
    trusted: true,
  }),
});
