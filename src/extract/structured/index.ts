import { readJsonLd, resolverOf, surveyPage } from '../../content/index.js';
import type { Json, JsonObject } from '../../core/index.js';
import type { ElementNode } from '../../dom/index.js';
import { type EmbeddedData, readEmbeddedData } from './embedded.js';
import { type MicrodataItem, readMicrodata } from './microdata.js';
import { type Microformat, readMicroformats } from './microformats.js';
import { readOpenGraph } from './open-graph.js';
import { readRdfa } from './rdfa.js';

export { readEmbeddedData, readProgram } from './embedded.js';
export { microdataToJsonLd, readMicrodata } from './microdata.js';
export { type Microformat, readMicroformats } from './microformats.js';
export { readOpenGraph } from './open-graph.js';
export { readRdfa } from './rdfa.js';

export interface StructuredData extends JsonObject {
  jsonLd: Json[];
  microdata: MicrodataItem[];
  rdfa: JsonObject[];
  microformats: Microformat[];
  openGraph: JsonObject;
  embedded: EmbeddedData[];
}

/** Everything that a page states for machines. */
export function readStructuredData(tree: ElementNode, url?: string): StructuredData {
  const survey = surveyPage(tree);
  const resolve = resolverOf(survey, url);
  return {
    jsonLd: readJsonLd(survey.scripts),
    microdata: readMicrodata(tree, resolve),
    rdfa: readRdfa(tree, resolve),
    microformats: readMicroformats(tree, resolve),
    openGraph: readOpenGraph(survey.metas),
    embedded: readEmbeddedData(survey.scripts),
  };
}
