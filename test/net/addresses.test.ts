import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { isPrivateAddress, publicLookup } from '../../src/net/index.js';
import { proxyFromEnvironment } from '../../src/net/proxy.js';

// These only classify text. Nothing is sent to any of the addresses.
test.each(
  '0.0.0.0 127.9.9.9 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1 :: ::1 fe80::1 fd00::1 ::ffff:10.0.0.1 ::7f00:1 64:ff9b::a00:1'.split(
    ' ',
  ),
)('%s is private', (address) => expect(isPrivateAddress(address)).toBe(true));

test.each(['93.184.216.34', '172.32.0.1', '2606:2800:220:1::1', '::ffff:93.184.216.34', '64:ff9b::5db8:d822'])(
  '%s is public',
  (address) => expect(isPrivateAddress(address)).toBe(false),
);

test("a socket's own look-up refuses a private answer", async () => {
  await expect(promisify(publicLookup)('localhost', {})).rejects.toMatchObject({ code: 'PRIVATE_ADDRESS' });
});

test.each([
  ['http://a.example/', { http_proxy: 'one:1', HTTPS_PROXY: 'two:2' }, 'one:1'],
  ['https://a.example/', { http_proxy: 'one:1', HTTPS_PROXY: 'http://two:2' }, 'two:2'],
  ['https://a.example/', { ALL_PROXY: 'socks5h://three:3' }, 'three:3'],
  ['http://docs.a.example/', { http_proxy: 'one:1', NO_PROXY: 'x, .a.example' }, undefined],
  ['http://nota.example/', { http_proxy: 'one:1', no_proxy: 'a.example' }, 'one:1'],
  ['http://a.example:81/', { http_proxy: 'one:1', no_proxy: 'a.example:80' }, 'one:1'],
  ['http://127.0.0.2/', { http_proxy: 'one:1', no_proxy: '127.0.0.0/8' }, undefined],
])('%s with %j uses the proxy %s', (url, env, host) =>
  expect(proxyFromEnvironment(new URL(url), env)?.host).toBe(host),
);
