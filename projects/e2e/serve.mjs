// Serves a built app on loopback, under a strict content security policy.
// Usage: node serve.mjs FOLDER PORT
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';

const [folder, port] = process.argv.slice(2);
const files = new Map(
  fs
    .readdirSync(folder, { recursive: true })
    .map((name) => [`/${name.replaceAll(path.sep, '/')}`, path.join(folder, name)]),
);

const types = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
};

function sendPage(response) {
  // Angular puts this nonce on the <style> elements of components.
  const nonce = randomUUID();
  const policy = [
    "default-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "object-src 'none'",
    "require-trusted-types-for 'script'",
    'trusted-types angular angular#bundler',
  ];
  const page = fs.readFileSync(files.get('/index.html'), 'utf8');
  response
    .writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy.join('; ') })
    .end(page.replace('<app-root', `<app-root ngCspNonce="${nonce}"`));
}

http
  .createServer((request, response) => {
    const [pathname] = request.url.split('?');
    const extension = path.extname(pathname);
    if (!extension || pathname === '/index.html') return sendPage(response);
    if (!files.has(pathname)) return response.writeHead(404).end();
    response
      .writeHead(200, { 'content-type': types[extension] ?? 'text/plain' })
      .end(fs.readFileSync(files.get(pathname)));
  })
  .listen(Number(port), '127.0.0.1');
