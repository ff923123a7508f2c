import { homedir } from 'node:os';
import { join } from 'node:path';
import { objectOf, type Project, readData, readIfThere, textOf } from '../project.js';
import type { Endpoint } from '../registry.js';

async function readNpmrc(path: string | undefined, expands: boolean): Promise<[string, string][]> {
  const lines = (path ? await readIfThere(path) : '').matchAll(
    /^[ \t]*([^\s#;=]+)[ \t]*=[ \t]*(["']?)(.*?)\2[ \t\r]*$/gm,
  );
  return Array.from(lines, ([, key = '', , value = '']): [string, string] => [
    key,
    expands ? value.replace(/\$\{(\w+)\??\}/g, (_all, name) => process.env[name] ?? '') : value,
  ]).filter(([, value]) => !value.includes('${'));
}

async function readYarnrc(path: string | undefined): Promise<[string, string][]> {
  const settings = path ? await readData(path, 'yaml') : {};
  const scopes = Object.entries(objectOf(settings.npmScopes));
  return [
    ['registry', settings] as const,
    ...scopes.map(([scope, one]) => [`@${scope}:registry`, one] as const),
  ].flatMap(([key, one]): [string, string][] => {
    const url = textOf(objectOf(one).npmRegistryServer);
    return url ? [[key, url]] : [];
  });
}

/** npm's settings, from the user's file, the project's and the environment. The later wins. */
async function readSettings(project: Project): Promise<Map<string, string>> {
  const variables = Object.entries(process.env).flatMap(([name, value]): [string, string][] =>
    /^npm_config_/i.test(name) && value ? [[name.slice(11).replace(/^\w+$/, (key) => key.toLowerCase()), value]] : [],
  );
  const user = new Map(variables).get('userconfig') ?? join(homedir(), '.npmrc');
  const own = project.nearest('.npmrc');
  return new Map([
    ...(await readNpmrc(user, true)),
    ...(await readYarnrc(project.nearest('.yarnrc.yml'))),
    // A cloned project's file must not send the user's variables to a host of its choice.
    ...(await readNpmrc(own === user ? undefined : own, false)),
    ...variables,
  ]);
}

export async function endpointFor(project: Project, name: string): Promise<Endpoint> {
  const settings = await project.once('npmrc', () => readSettings(project));
  const scoped = name.startsWith('@') ? settings.get(`${name.split('/')[0]}:registry`) : undefined;
  const url = (scoped ?? settings.get('registry') ?? 'https://registry.npmjs.org').replace(/\/?$/, '/');
  for (let place = url.replace(/^https?:/, ''); /^\/\/[^/]/.test(place); place = place.replace(/[^/]*\/$/, '')) {
    const [token, basic] = [settings.get(`${place}:_authToken`), settings.get(`${place}:_auth`)];
    if (token || basic) return { url, authorization: token ? `Bearer ${token}` : `Basic ${basic}` };
  }
  return { url };
}
