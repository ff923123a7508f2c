import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PythonPackage } from '../../declarations/index.js';
import { loadMarkup } from '../../read/index.js';
import { isSafePath, NOT_DOCS } from '../../skill/index.js';
import { listFiles } from '../../store/index.js';
import { ApiPages } from '../api-pages.js';
import type { Api, ApiContext, Ecosystem, Package } from '../ecosystem.js';
import { isInside, namesIn, readIfThere } from '../project.js';
import { dependencies } from './dependencies.js';
import { describe, findInstalled, METADATA_FOLDER } from './installed.js';
import { release } from './releases.js';
import { normalise } from './versions.js';

const NOT_API =
  /(?:^|\/)(?:_?vendor(?:ed)?|extern|docs?|docs_src|migrations|tools)\/|(?:^|\/)(?:setup|conftest|noxfile|__main__|test_\w+)\.py$/;

/** The folder that a package's modules are imported from, and their files. */
async function modulesOf({ name, folder = '' }: Package): Promise<{ root: string; files: string[] }> {
  const isInstalled = METADATA_FOLDER.test(folder);
  const inSource = ['src', 'lib']
    .map((one) => join(folder, one))
    .find((one) => namesIn(one).some((entry) => existsSync(join(one, entry, '__init__.py'))));
  const root = isInstalled ? dirname(folder) : (inSource ?? folder);
  if (!isInstalled) return { root, files: listFiles(root) };
  const recorded = (await readIfThere(join(folder, 'RECORD'))).match(/^[^,\n]+\.pyi?(?=,)/gm);
  const tops = (await readIfThere(join(folder, 'top_level.txt'))).match(/^\w+/gm) ?? [name.replaceAll('-', '_')];
  const files =
    recorded ?? tops.flatMap((top) => (namesIn(join(root, top)).length > 0 ? listFiles(root, `${top}/`) : `${top}.py`));
  return {
    root,
    files: files.filter(
      (file) =>
        isSafePath(file) && existsSync(join(root, file)) && (!/\.pyi?$/.test(file) || isInside(join(root, file), root)),
    ),
  };
}

async function api(found: Package, context: ApiContext): Promise<Api> {
  const pages = new ApiPages({ language: 'python', toMarkdown: (await loadMarkup()).docstringToMarkdown }, context);
  if (!found.folder) return pages;
  const { root, files } = await modulesOf(found);
  const sources = new Map<string, string>();
  const wanted = files.filter((file) => /\.pyi?$/.test(file) && !NOT_DOCS.test(file) && !NOT_API.test(file));
  for (const file of wanted.sort((a, b) => a.split('/').length - b.split('/').length))
    sources.set(file, await pages.read(join(root, file)));
  for (const { name, doc, declarations } of new PythonPackage(sources).publicModules())
    pages.add({ path: name, title: name, doc, declarations });
  return pages;
}

export const pypi: Ecosystem = {
  label: 'PyPI',
  isName: (name) => /^[a-z\d][\w.-]*$/i.test(name),
  installsWithoutDocs: true,
  normalise,
  dependencies,
  findInstalled,
  describe,
  release,
  api,
};
