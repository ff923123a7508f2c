// @module-tag browser
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { read } from '../../src/index.js';
import { browserFields, convertValues, fieldsOf } from '../../src/operations/index.js';
import { folder, sitesift, start } from '../support/cli.js';
import { page, redirect, reply, serve } from '../support/server.js';
import { app, display, LOGIN_FORM, openReader, PROSE, shareBrowser } from './support.js';

shareBrowser();

/** A site that wants a sign-in, and gives a new token with each members' page. `form` is its login page. */
async function membersSite(form = LOGIN_FORM) {
  let token = 0;
  const cookie = () => ({ 'set-cookie': `sid=secret${++token}; HttpOnly; Path=/` });
  const members = (html) => (request, response) =>
    (request.headers.cookie === `sid=secret${token}` ? reply(html, cookie()) : redirect('/login'))(request, response);
  return serve({
    '/login': async (request, response) => {
      const isRight = (await request.toArray()).join('') === 'user=ann&password=hunter2';
      (isRight ? redirect('/members', 303, cookie()) : reply(form))(request, response);
    },
    '/members': members(page('Members', `${PROSE}<script>localStorage.name ??= 'Ann'</script>`)),
    '/app': members(app(`show(PROSE + '<p>Hello ' + localStorage.name + '</p>')`)),
  });
}

const steps = (password) =>
  `- { fill: "[name=user]", value: ann }\r\n- { fill: "[type=password]", value: ${password} }\r\n- click: button\r\n`;

/** Stands in for a person at the window. */
const SELF_FILLING_FORM = `${LOGIN_FORM}<script>setTimeout(() => {
  const [form] = document.forms; form.user.value = 'ann'; form.password.value = 'hunter2'; form.submit(); }, 1500)</script>`;

test('a login is saved for its owner alone, works in every tier, and follows the tokens that the site renews', async () => {
  const site = await membersSite();
  const cwd = folder({ 'steps.yaml': steps('hunter2') });
  const login = await sitesift(['login', `${site.url}/login`, '--session', 'work', '--actions', 'steps.yaml', '-v'], {
    cwd,
  });
  expect(login).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Saved 1 cookie in .* --session work\.\n$/) });
  const home = process.env.SITESIFT_HOME;
  expect(statSync(join(home, 'sessions/work.json')).mode & 0o777).toBe(0o600);

  for (const tier of ['http', 'impersonate'])
    expect((await read(`${site.url}/members`, { session: 'work', tier })).metadata.title).toBe('Members');
  expect((await read(`${site.url}/app`, { session: 'work' })).markdown).toContain('Hello Ann');
  const again = await sitesift([`${site.url}/members`, '--session', 'work', '--json', '-v']);
  expect(again.code).toBe(0);
  expect(again.stdout + again.stderr).not.toContain('secret');
  expect(readdirSync(home)).toEqual(['browser', 'sessions']);
  await expect(read(`${site.url}/members`)).rejects.toMatchObject({ code: 'LOGIN_REQUIRED' });
});

test('exported cookies reach the browser, and one that it deletes is gone for HTTP too', async () => {
  const site = await serve({ '/': app(`document.cookie = 'a=; max-age=0'; show(PROSE)`) });
  const cookies = [
    { domain: '.localhost', name: 'b', value: '日', expires: 9e14 },
    { domain: 'localhost', name: 'a', value: '1', sameSite: 'no_restriction' },
  ];
  const reader = openReader({ cookieFile: join(folder({ jar: JSON.stringify(cookies) }), 'jar') });
  const url = site.url.replace('127.0.0.1', 'localhost');
  for (const tier of ['browser', 'http', 'impersonate']) await reader.fetch({ url, tier });
  const sent = site.requests.map(({ headers }) => String(Buffer.from(headers.cookie, 'latin1')).split('; ').sort());
  expect(sent).toEqual([['a=1', 'b=日'], ['b=日'], ['b=日']]);
});

test('a file of steps keeps typed values as text, and reads amounts as numbers', async () => {
  const cwd = folder({ 'steps.yaml': '- { fill: "#zip", value: 01234 }\n- wait: "500"\n- { repeat: a, max: 2 }' });
  const { actions } = await convertValues(fieldsOf({ input: { shape: browserFields } }), {
    actions: join(cwd, 'steps.yaml'),
  });
  expect(actions).toEqual([{ fill: '#zip', value: '01234' }, { wait: 500 }, { repeat: 'a', max: 2 }]);
});

test('a wrong password saves nothing, and a session that is not there is wrong usage', async () => {
  const site = await membersSite();
  const cwd = folder({ 'steps.yaml': steps('guess') });
  const login = await sitesift(['login', `${site.url}/login`, '--session', 'bad', '--actions', 'steps.yaml'], { cwd });
  expect(login).toMatchObject({ code: 1, stderr: expect.stringContaining('no session was saved') });
  expect(await sitesift([site.url, '--session', 'bad'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('sitesift login'),
  });
  await expect(read(site.url, { session: '../config' })).rejects.toThrow('cannot name a session');
});

test('in a window, login ends with Enter, and --wait when the wall is gone', async () => {
  const env = { ...(await display()), SITESIFT_HOME: folder() };
  const site = await membersSite(SELF_FILLING_FORM);
  const login = start(['login', `${site.url}/login`], { env });
  await vi.waitFor(() => expect(site.requests.map(({ url }) => url)).toContain('/members'), 40_000);
  login.stdin.write('\n');
  await vi.waitFor(() => expect(login.exitCode).toBe(0), 40_000);
  const saved = JSON.parse(readFileSync(join(env.SITESIFT_HOME, 'sessions/127.0.0.1.json'), 'utf8'));
  expect(saved).toMatchObject({ version: 1, cookies: [{ name: 'sid', httpOnly: true }] });

  const waited = await sitesift([`${site.url}/members`, '--wait'], { env });
  expect(waited).toMatchObject({ code: 0, stdout: expect.stringContaining('Tides rise') });
}, 120_000);

test.runIf(process.platform === 'linux')('without a display, login says what to do instead', async () => {
  const site = await membersSite();
  const result = await sitesift(['login', site.url], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } });
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^sitesift: There is no display.*--cookies.*\n$/),
  });
});
