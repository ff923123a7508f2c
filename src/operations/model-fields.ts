import * as z from 'zod';
import { field, grouped } from './fields.js';

/** The input that names a language model. Naming one calls nothing: another flag has to ask for it. */
export const modelFields = grouped('Model', {
  model: field(z.string().min(1).optional(), {
    description: 'The model to ask: openai/NAME, anthropic/NAME or ollama/NAME',
    value: 'name',
    setting: true,
    trusted: true,
  }),
  modelUrl: field(z.string().min(1).optional(), {
    description: "The base URL of the model's API",
    value: 'url',
    setting: true,
    needsTrust: ({ judge, prompt, polish }) => judge || prompt || polish,
    trusted: true,
  }),
  modelKey: field(z.string().min(1).optional(), {
    description: "The key of the model's API",
    value: 'key',
    setting: true,
    secret: true,
    trusted: true,
  }),
  modelTimeout: field(z.number().min(0.001).default(180), {
    description: "Time limit for each of the model's answers",
    value: 'seconds',
    setting: true,
    trusted: true,
  }),
});
