import { isJsonObject, tryParseJson } from '../../core/index.js';
import { type ElementNode, textContent } from '../../dom/index.js';

const IN_YAML = /^["']?(?:openapi|swagger)["']?: *["']?[23]\.\d/m;
const IN_JSON = /"(?:openapi|swagger)"\s*:\s*"[23]\.\d/;

/** Whether a text is an OpenAPI or Swagger description, and not a file that only mentions one. */
export function isApiDescription(text: string): boolean {
  if (!/^\s*\{/.test(text.slice(0, 100)))
    return IN_YAML.test(text) && /^["']?info["']?:/m.test(text) && !/^```/m.test(text);
  const json = IN_JSON.test(text) ? tryParseJson(text) : undefined;
  return isJsonObject(json) && typeof (json.openapi ?? json.swagger) === 'string' && isJsonObject(json.info);
}

export const VIEWER_TAGS = ['script', 'redoc', 'rapi-doc', 'elements-api'];

/** Whether an element is part of a viewer of such descriptions. */
export const isViewer = (element: ElementNode): boolean =>
  element.name !== 'script' ||
  element.attributes.id === 'api-reference' ||
  /swagger-ui|redoc|api-reference/.test(element.attributes.src ?? '') ||
  /^\s*(?:const|var) __redoc_state/.test(textContent(element));
