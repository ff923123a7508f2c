import { isWebUrl, type Metadata, tryParseUrl } from '../core/index.js';
import type { ElementNode } from '../dom/index.js';
import { type CleanPage, cleanPage } from './clean/index.js';
import { readSignals, type Signals } from './main/index.js';
import { Graph, readMetadata, typesOf } from './metadata/index.js';
import { type Survey, surveyPage } from './survey.js';
import { baseUrl, createResolver, type Resolve } from './urls.js';

type PrepareOptions = Omit<Parameters<typeof cleanPage>[1], 'resolve'>;

/** A page as it stands before its main content is chosen. Training starts from here too. */
export interface PreparedPage extends CleanPage {
  survey: Survey;
  resolve: Resolve;
  metadata: Omit<Metadata, 'wordCount'>;
  signals: Signals;
}

/** A page saved without its address often states it. */
function statedUrl({ relations, metas }: Survey): string | undefined {
  const canonical = relations.find(({ attributes }) => attributes.rel === 'canonical')?.attributes.href;
  const url = tryParseUrl(
    canonical ?? metas.find(({ attributes }) => attributes.property === 'og:url')?.attributes.content ?? '',
  );
  return url && isWebUrl(url) ? url.href : undefined;
}

export function preparePage(tree: ElementNode, options: PrepareOptions): PreparedPage {
  const survey = surveyPage(tree);
  const url = options.url ?? statedUrl(survey);
  const resolve = createResolver(baseUrl(url, survey.baseHref));
  const page = cleanPage(survey, { ...options, url, resolve });
  const metadata = readMetadata(survey, page.root, resolve, url);
  const schemaTypes = new Graph(metadata.schemaOrg ?? []).subjects.flatMap(typesOf);
  return { ...page, survey, resolve, metadata, signals: readSignals(survey, schemaTypes, url) };
}
