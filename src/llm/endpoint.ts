import { isWebUrl, redactUrl, tryParseUrl, usageError } from '../core/index.js';
import { ANTHROPIC, OPENAI, type Protocol } from './protocols.js';

export interface ModelChoice {
  /** `openai/NAME`, `anthropic/NAME`, `ollama/NAME`, or a bare name. */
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
}

const PROVIDERS = {
  openai: { protocol: OPENAI, url: 'https://api.openai.com/v1', variable: 'OPENAI' },
  anthropic: { protocol: ANTHROPIC, url: 'https://api.anthropic.com/v1', variable: 'ANTHROPIC' },
  ollama: { protocol: OPENAI, url: 'http://localhost:11434/v1', variable: 'OLLAMA' },
};

const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

export function toEndpoint({ model, modelUrl, modelKey }: ModelChoice, env = process.env): Endpoint {
  if (!model)
    throw usageError(
      'Name a model with --model or SITESIFT_MODEL, such as ollama/NAME, openai/NAME or anthropic/NAME.',
    );
  const [, prefix, name = model] = /^(openai|anthropic|ollama)[/:](.+)$/.exec(model) ?? [];
  const provider =
    PROVIDERS[(prefix as keyof typeof PROVIDERS | undefined) ?? (name.startsWith('claude') ? 'anthropic' : 'openai')];
  const usual = env[`${provider.variable}_BASE_URL`] || provider.url;
  const url = tryParseUrl(modelUrl ?? usual);
  if (!url || !isWebUrl(url))
    throw usageError(`--model-url must be an http or https URL, not "${redactUrl(modelUrl ?? usual)}".`);

  // A project's settings file can name any URL, and must not be able to send the provider's key there.
  const mayHaveKey = url.origin === tryParseUrl(usual)?.origin || isLoopback(url);
  const key = modelKey || (mayHaveKey && env[`${provider.variable}_API_KEY`]) || undefined;
  if (!key && !isLoopback(url) && url.origin === new URL(provider.url).origin)
    throw usageError(
      `${model} needs a key. Set ${provider.variable}_API_KEY, or name another server with --model-url.`,
    );

  const { protocol } = provider;
  const base = url.pathname.replace(/\/+$/, '') || '/v1';
  url.pathname = base.endsWith(`/${protocol.path}`) ? base : `${base}/${protocol.path}`;
  return { protocol, name, url, key };
}
