import { homedir } from 'node:os';
import { join } from 'node:path';
import { type Json, type JsonObject, percentDecode, tryParseJson, tryParseUrl } from '../../core/index.js';
import { OpenedPage, sourceOf } from '../../read/index.js';
import type { Dependency, Release } from '../ecosystem.js';
import { listOf, objectOf, type Project, readData, readIfThere, textOf } from '../project.js';
import { type Endpoint, notFound, type Registry } from '../registry.js';
import { linksAmong, readmeOf } from './installed.js';
import { isSameVersion, newest, normalise } from './versions.js';

const SIMPLE_JSON = 'application/vnd.pypi.simple.v1+json, text/html;q=0.1';
const ARCHIVE = /-(\d[^-]*)(?:\.tar\.gz|\.zip|(?:-[^-]+){3,4}\.whl)$/;

/** The index that uv, Poetry or pip is set up with. */
async function findIndex(project: Project): Promise<string> {
  const { UV_DEFAULT_INDEX, UV_INDEX_URL, PIP_INDEX_URL, PIP_CONFIG_FILE, XDG_CONFIG_HOME, APPDATA } = process.env;
  const tool = objectOf((await readData(join(project.root, 'pyproject.toml'), 'toml')).tool);
  const own = [
    ...listOf(objectOf(tool.uv).index)
      .map(objectOf)
      .filter((index) => index.default),
    ...listOf(objectOf(tool.poetry).source)
      .map(objectOf)
      .filter(({ priority }) => !/^(explicit|supplemental)/.test(String(priority))),
  ];
  const required = /^(?:-i|--index-url)[ =]+(\S+)/m.exec(
    await readIfThere(join(project.root, 'requirements.txt')),
  )?.[1];
  const named = [UV_DEFAULT_INDEX, UV_INDEX_URL, required, PIP_INDEX_URL, textOf(own[0]?.url)].find(Boolean);
  if (named) return named;
  const files = [
    PIP_CONFIG_FILE,
    join(XDG_CONFIG_HOME ?? join(homedir(), '.config'), 'pip', 'pip.conf'),
    APPDATA && join(APPDATA, 'pip', 'pip.ini'),
    join(homedir(), '.pip', 'pip.conf'),
    ...['/etc/pip.conf', '/etc/xdg/pip/pip.conf'],
  ];
  for (const file of files) {
    const url = file && /^index[-_]url\s*[=:]\s*(\S+)/m.exec(await readIfThere(file))?.[1];
    if (url) return url;
  }
  return 'https://pypi.org/simple';
}

interface File {
  url: string;
  version: string;
  isYanked: boolean;
}

function toFiles(entries: Json[], base: string): File[] {
  return entries.map(objectOf).flatMap(({ url: written, yanked }) => {
    const url = tryParseUrl(String(written), base);
    const version = url && ARCHIVE.exec(percentDecode(url.pathname))?.[1];
    return url && version ? { url: url.href, version, isYanked: Boolean(yanked) } : [];
  });
}

/** The Simple API, which every index has, as JSON or as HTML. */
async function listFiles(index: Endpoint, name: string, registry: Registry): Promise<File[] | undefined> {
  const response = await registry.get(index, `${name}/`, SIMPLE_JSON);
  if (!response) return undefined;
  const { text, survey } = new OpenedPage(sourceOf(response));
  const links = survey?.anchors.map(({ attributes }) => ({
    url: attributes.href,
    yanked: 'data-yanked' in attributes,
  }));
  return toFiles(links ?? listOf(objectOf(tryParseJson(text)).files), response.url);
}

/** PyPI's own JSON API, which mirrors may lack. It knows a release's links without its archive. */
async function askJson(index: Endpoint, path: string, registry: Registry): Promise<JsonObject> {
  const url = `${index.url.replace(/\/(?:simple)?\/?$/, '')}/pypi/`;
  return objectOf(await registry.json({ url }, `${path}/json`).catch(() => undefined));
}

export async function release(
  { name: given, version: exact, range }: Dependency,
  registry: Registry,
): Promise<Release> {
  const name = normalise(given);
  const index = { url: await registry.project.once('python index', () => findIndex(registry.project)) };
  const simple = await listFiles(index, name, registry);
  const whole = simple ? {} : await askJson(index, name, registry);
  const files = simple ?? toFiles([...Object.values(objectOf(whole.releases)), whole.urls].flatMap(listOf), index.url);
  const latest = textOf(objectOf(whole.info).version);
  const offered = [...files.flatMap((file) => (file.isYanked ? [] : file.version)), ...(latest ? [latest] : [])];
  const version = exact
    ? (files.find((file) => isSameVersion(file.version, exact))?.version ?? exact)
    : newest(offered, range);
  const about = !version
    ? {}
    : version === latest
      ? whole
      : await askJson(index, `${name}/${encodeURIComponent(version)}`, registry);
  const own = [...files, ...toFiles(listOf(about.urls), index.url)].filter((file) => file.version === version);
  if (!version || (own.length === 0 && !about.info))
    throw notFound('PyPI', offered.length > 0 ? `version ${exact ?? range} of ${name}` : `package ${name}`);
  const info = objectOf(about.info);
  const links = Object.entries({ ...objectOf(info.project_urls), home: info.home_page, docs: info.docs_url });
  return {
    name,
    version,
    description: textOf(info.summary),
    readme: readmeOf(textOf(info.description), textOf(info.description_content_type)),
    ...linksAmong(links.filter((link): link is [string, string] => Boolean(textOf(link[1])))),
    // A source distribution often holds the docs.
    archive: (own.find(({ url }) => !/\.whl\b/.test(url)) ?? own.find(({ url }) => url.includes('-any.whl')) ?? own[0])
      ?.url,
  };
}
