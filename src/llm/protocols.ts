import { type Json, type JsonObject, listAt, numberAt, stringAt, valueAt } from '../core/index.js';

export interface Question {
  /** What to do. Never put a page's text here. */
  system: string;
  user: string;
  /** A JSON Schema for the answer. */
  schema?: JsonObject;
}

export interface Answer {
  text: string | undefined;
  /** The model ran out of room before it had finished. */
  isCut: boolean;
  /** The model, or a filter before it, would not answer. */
  isRefused: boolean;
  inputTokens: number;
  outputTokens: number;
}

export interface Protocol {
  path: string;
  headers(key: string | undefined): Record<string, string>;
  request(model: string, question: Question): JsonObject;
  answer(response: Json | undefined): Answer;
}

const MAX_OUTPUT_TOKENS = 8192;

/** Content is a text, or a list of parts of which some are text. */
function textIn(content: Json | undefined): string | undefined {
  const texts = listAt(content).flatMap((part) => stringAt(part, 'text') ?? []);
  return typeof content === 'string' ? content : texts.length > 0 ? texts.join('') : undefined;
}

export const OPENAI: Protocol = {
  path: 'chat/completions',
  headers: (key): Record<string, string> => (key ? { authorization: `Bearer ${key}` } : {}),
  request: (model, { system, user, schema }) => ({
    model,
    messages: [
      { role: 'system', content: system },
      { role: 'user', content: user },
    ],
    response_format: schema && { type: 'json_schema', json_schema: { name: 'answer', schema } },
  }),
  answer(response) {
    const reason = stringAt(response, 'choices.0.finish_reason');
    return {
      text: textIn(valueAt(response, 'choices.0.message.content')),
      isCut: reason === 'length',
      isRefused: reason === 'content_filter' || stringAt(response, 'choices.0.message.refusal') !== undefined,
      inputTokens: numberAt(response, 'usage.prompt_tokens'),
      outputTokens: numberAt(response, 'usage.completion_tokens'),
    };
  },
};

export const ANTHROPIC: Protocol = {
  path: 'messages',
  headers: (key) => ({ 'anthropic-version': '2023-06-01', ...(key && { 'x-api-key': key }) }),
  request: (model, { system, user, schema }) => ({
    model,
    max_tokens: MAX_OUTPUT_TOKENS,
    system,
    messages: [{ role: 'user', content: user }],
    // The tool is only a form to fill in. Nothing is run.
    ...(schema && {
      tools: [{ name: 'answer', description: 'Give the answer.', input_schema: schema }],
      tool_choice: { type: 'tool', name: 'answer' },
    }),
  }),
  answer(response) {
    const [content, reason] = [valueAt(response, 'content'), stringAt(response, 'stop_reason')];
    const form = listAt(content).find((part) => stringAt(part, 'type') === 'tool_use');
    return {
      text: form ? JSON.stringify(valueAt(form, 'input')) : textIn(content),
      isCut: reason === 'max_tokens' || reason === 'model_context_window_exceeded',
      isRefused: reason === 'refusal',
      inputTokens: numberAt(response, 'usage.input_tokens'),
      outputTokens: numberAt(response, 'usage.output_tokens'),
    };
  },
};
