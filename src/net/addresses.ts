import { type LookupAddress, lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { option, SitesiftError } from '../core/index.js';

/** A URL's host name without the brackets of an IPv6 address. */
export const bareHost = (hostname: string): string => hostname.replace(/^\[|\]$/g, '');

/** Whether an IP address is anything but a public one: loopback, private, link-local, reserved and so on. */
export function isPrivateAddress(address: string): boolean {
  if (!ipaddr.isValid(address)) return true;
  const parsed = ipaddr.process(address);
  if (parsed.kind() === 'ipv4') return parsed.range() !== 'unicast';
  const bytes = parsed.toByteArray();
  // NAT64 carries an IPv4 address in the last four bytes.
  if (parsed.range() === 'rfc6052' && bytes[5] === 0) return isPrivateAddress(bytes.slice(12).join('.'));
  // Only 2000::/3 is public. That also rules out the old IPv4-compatible form, ::7f00:1.
  return parsed.range() !== 'unicast' || (bytes[0] ?? 0) >> 5 !== 1;
}

export const privateAddressError = (host: string): SitesiftError =>
  new SitesiftError(
    'PRIVATE_ADDRESS',
    `Refused to connect to ${host}, a private address. Pass ${option('allowPrivate')} to permit it.`,
  );

/** Whether a host is, or resolves to, a private address. Undefined when the name does not resolve here. */
export async function isPrivateHost(hostname: string): Promise<boolean | undefined> {
  const host = bareHost(hostname);
  if (isIP(host)) return isPrivateAddress(host);
  if (/(^|\.)localhost\.?$/.test(host)) return true;
  const addresses = await new Promise<LookupAddress[] | undefined>((resolve) => {
    lookup(host, { all: true }, (error, found) => resolve(error ? undefined : found));
  });
  return addresses?.some(({ address }) => isPrivateAddress(address));
}

/** Resolves names for a socket and fails on a private answer, so the address checked is the one connected to. */
export const publicLookup: LookupFunction = (hostname, options, callback) => {
  lookup(hostname, { ...options, all: true }, (error, addresses) => {
    const [first] = addresses ?? [];
    if (error || !first) callback(error, '');
    else if (addresses.some(({ address }) => isPrivateAddress(address))) callback(privateAddressError(hostname), '');
    else if (options.all) callback(null, addresses);
    else callback(null, first.address, first.family);
  });
};
