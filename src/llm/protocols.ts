import { isJsonObject, type Json, type JsonObject } from '../core/index.js';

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
  answer(response: JsonObject): Answer;
}

const MAX_OUTPUT_TOKENS = 8192;

const objectIn = (value: Json | undefined): JsonObject => (isJsonObject(value) ? value : {});
const listIn = (value: Json | undefined): JsonObject[] => (Array.isArray(value) ? value.filter(isJsonObject) : []);

/** Content is a text, or a list of parts of which some are text. */
function textIn(content: Json | undefined): string | undefined {
  const texts = listIn(content).flatMap(({ text }) => (typeof text === 'string' ? text : []));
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
  answer({ choices, usage }) {
    const [choice = {}] = listIn(choices);
    const { content, refusal } = objectIn(choice.message);
    return {
      text: textIn(content),
      isCut: choice.finish_reason === 'length',
      isRefused: Boolean(refusal) || choice.finish_reason === 'content_filter',
      inputTokens: Number(objectIn(usage).prompt_tokens) || 0,
      outputTokens: Number(objectIn(usage).completion_tokens) || 0,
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
  answer({ content, stop_reason, usage }) {
    const form = listIn(content).find(({ type }) => type === 'tool_use');
    return {
      text: form ? JSON.stringify(form.input) : textIn(content),
      isCut: stop_reason === 'max_tokens' || stop_reason === 'model_context_window_exceeded',
      isRefused: stop_reason === 'refusal',
      inputTokens: Number(objectIn(usage).input_tokens) || 0,
      outputTokens: Number(objectIn(usage).output_tokens) || 0,
    };
  },
};
