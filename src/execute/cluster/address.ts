import { isIP } from 'node:net';
import { UserError } from '../../base/errors.js';

export interface Address {
  /** The URL without its credentials: the only form that a message may show. */
  label: string;
  options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

const DEFAULT_PORT = 6379;

function parse(text: string): Address | undefined {
  const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^(\/\d*)?$/.test(pathname) || search || hash) return;
  const host = hostname.replace(/^\[|\]$/g, '');
  return {
    label: `${protocol}//${hostname}:${port || DEFAULT_PORT}${pathname}`,
    options: {
      host,
      port: Number(port || DEFAULT_PORT),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

export function addressOf(url: string): Address {
  try {
    const address = parse(url);
    if (address) return address;
  } catch {
    // The parser's own error would quote the password.
  }
  throw new UserError(
    'a Redis URL looks like redis://host:6379 or rediss://user:password@host:6380/0, ' +
      "with a password's signs percent-encoded",
  );
}
