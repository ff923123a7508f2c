/** One page of the documentation. */
export interface DocPage {
  /** Its path below references/. */
  file: string;
  /** Absent for a page of a local folder. */
  url?: string;
  title: string;
  description?: string;
  /** Without front matter. Links to other pages are relative. */
  markdown: string;
  /** Its place in the navigation: the file that it stands under, and the caption of its group. */
  parent?: string;
  section?: string;
}

/** What any source gives, and a skill is made from. */
export interface Docs {
  /** A URL, or a folder's name. */
  source: string;
  /** The name and version of the package, where a manifest gives them. */
  name?: string;
  version?: string;
  /** What the source calls itself. */
  title?: string;
  /** What it says of itself. */
  summary?: string;
  /** The start page's whole title, which often names the version. */
  windowTitle?: string;
  commit?: string;
  /** In navigation order, the home page first. */
  pages: DocPage[];
  /** How many pages or files were left out, by reason. */
  leftOut: Record<string, number>;
  /** Pages of the documentation failed, or lay past a limit. */
  isIncomplete: boolean;
  /** What else a reader of the skill must know, in sentences. */
  caveats?: string[];
  /** Further sources, each with the folder that holds its pages. */
  others?: { folder: string; source: string; commit?: string; pages: number }[];
}

export const isHomeFile = (file: string): boolean => /^(?:index|readme)\.\w+$/i.test(file);
