import { isWebUrl, option, redactUrl, tryParseUrl, usageError } from '../core/index.js';
import { ANTHROPIC, OPENAI, type Protocol } from './protocols.js';

export interface ModelChoice {
  /** `PROVIDER/NAME`, or a name alone that shows its provider or goes with `modelUrl`. */
  model?: string;
  /** The base URL of the API. */
  modelUrl?: string;
  modelKey?: string;
}

export interface Endpoint {
  protocol: Protocol;
  name: string;
  url: URL;
  key: string | undefined;
  /** How many tokens a question and its answer may have together, where that is known to be few. */
  contextTokens?: number;
}

const PROVIDERS = {
  openai: { protocol: OPENAI, url: 'https://api.openai.com/v1', variable: 'OPENAI' },
  anthropic: { protocol: ANTHROPIC, url: 'https://api.anthropic.com/v1', variable: 'ANTHROPIC' },
  gemini: { protocol: OPENAI, url: 'https://generativelanguage.googleapis.com/v1beta/openai', variable: 'GEMINI' },
  openrouter: { protocol: OPENAI, url: 'https://openrouter.ai/api/v1', variable: 'OPENROUTER' },
  ollama: { protocol: OPENAI, url: 'http://localhost:11434/v1', variable: 'OLLAMA' },
};

type Provider = keyof typeof PROVIDERS;

const PREFIXED = new RegExp(`^(${Object.keys(PROVIDERS).join('|')})[/:](.+)$`);
const CHOICES = `${Object.keys(PROVIDERS).join('/NAME, ')}/NAME`;
/** What Ollama gives a model unless it is told more, or has a large graphics card. */
const OLLAMA_CONTEXT = 4096;

/** A page and a key go to no company that the user did not name. */
function providerOf(model: string, hasServer: boolean): [Provider, name: string] {
  const [, prefix, name = model] = PREFIXED.exec(model) ?? [];
  // OpenRouter's own models, such as openrouter/auto, have its name in theirs.
  if (prefix === 'openrouter' && !name.includes('/')) return [prefix, `${prefix}/${name}`];
  if (prefix) return [prefix as Provider, name];
  if (name.startsWith('claude')) return ['anthropic', name];
  if (hasServer || /^(gpt-(?!oss)|chatgpt-|o\d|ft:)[^/]*$/.test(name)) return ['openai', name];
  if (/^gemini-[^/]*$/.test(name)) return ['gemini', name];
  throw usageError(
    `"${model}" names no known provider. Use one of ${CHOICES}, or name its server with ${option('modelUrl')}.`,
  );
}

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

export function toEndpoint({ model, modelUrl, modelKey }: ModelChoice, env = process.env): Endpoint {
  if (!model) throw usageError(`Name a model with ${option('model')} or SITESIFT_MODEL, as one of ${CHOICES}.`);
  const [company, name] = providerOf(model, Boolean(modelUrl || env.OPENAI_BASE_URL));
  const provider = PROVIDERS[company];
  const usual = env[`${provider.variable}_BASE_URL`] || provider.url;
  const url = tryParseUrl(modelUrl ?? usual);
  if (!url || !isWebUrl(url))
    throw usageError(`${option('modelUrl')} must be an http or https URL, not "${redactUrl(modelUrl ?? usual)}".`);

  // A project's settings file can name any URL, and must not be able to send the provider's key there.
  const mayHaveKey = url.origin === tryParseUrl(usual)?.origin || isLoopback(url);
  const key = modelKey || (mayHaveKey && env[`${provider.variable}_API_KEY`]) || undefined;
  if (!key && !isLoopback(url) && url.origin === new URL(provider.url).origin)
    throw usageError(
      `${model} needs a key. Set ${provider.variable}_API_KEY, or name another server with ${option('modelUrl')}.`,
    );

  const { protocol } = provider;
  const base = url.pathname.replace(/\/+$/, '') || '/v1';
  url.pathname = base.endsWith(`/${protocol.path}`) ? base : `${base}/${protocol.path}`;
  const contextTokens = company === 'ollama' ? Number(env.OLLAMA_CONTEXT_LENGTH) || OLLAMA_CONTEXT : undefined;
  return { protocol, name, url, key, contextTokens };
}
