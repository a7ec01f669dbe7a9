import { createServer } from 'node:http';
import sirv from 'sirv';

/** Serves a folder on a free loopback port. Resolves to `{ url, close }`; the URL has no trailing slash. */
export async function serve(folder) {
  const server = createServer(sirv(folder, { dev: true, etag: true }));
  await new Promise((resolve, reject) => server.once('error', reject).listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** A loopback port that is free now, for a server that cannot be told to take any. */
export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
