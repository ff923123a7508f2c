import { isBlank, isWebUrl, type Metadata, tryParseUrl } from '../core/index.js';
import type { DomNode, ElementNode } from '../dom/index.js';
import { type CleanPage, cleanPage } from './clean/index.js';
import { readSignals, type Signals } from './main/index.js';
import { Graph, readMetadata, typesOf } from './metadata/index.js';
import { type Survey, surveyPage } from './survey.js';
import { type Resolve, resolverOf } from './urls.js';

type CleanOptions = Parameters<typeof cleanPage>[1];
type PrepareOptions = Omit<CleanOptions, 'resolve'> & { skipsByline?: boolean };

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

const showsText = (node: DomNode): boolean =>
  node.kind === 'element' ? node.children.some(showsText) : !isBlank(node.text);

/** A style sheet that hides every word is waiting for a script to show them. */
function cleanVisible(survey: Survey, options: CleanOptions): CleanPage {
  const page = cleanPage(survey, options);
  return survey.styles.length === 0 || showsText(page.root) ? page : cleanPage({ ...survey, styles: [] }, options);
}

export function preparePage(tree: ElementNode, options: PrepareOptions, survey = surveyPage(tree)): PreparedPage {
  const url = options.url ?? statedUrl(survey);
  const resolve = resolverOf(survey, url);
  const page = cleanVisible(survey, { ...options, url, resolve });
  const metadata = readMetadata(survey, page.root, resolve, url, options.skipsByline);
  const schemaTypes = new Graph(metadata.schemaOrg ?? []).subjects.flatMap(typesOf);
  return { ...page, survey, resolve, metadata, signals: readSignals(survey, schemaTypes, url) };
}
