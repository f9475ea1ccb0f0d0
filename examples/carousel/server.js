// Stands in for any site that is rendered on the server. Nothing is bundled.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { homePage, productPage } from './pages.js';

const FILES = {
  '/seenkit.js': 'node_modules/seenkit/dist/seenkit.js',
  '/turbo.js': 'node_modules/@hotwired/turbo/dist/turbo.es2017-umd.js',
  '/splide.js': 'node_modules/@splidejs/splide/dist/js/splide.min.js',
  '/splide.css': 'node_modules/@splidejs/splide/dist/css/splide.min.css',
  '/carousel.js': 'carousel.js',
  '/style.css': 'style.css',
};

const server = createServer(async ({ url }, response) => {
  const file = FILES[url];
  const body = file ? await readFile(file) : url === '/' ? homePage() : productPage(url.slice(1));
  const type = file ? (file.endsWith('.css') ? 'text/css' : 'text/javascript') : 'text/html';
  response.writeHead(body ? 200 : 404, { 'content-type': type }).end(body);
});

server.listen(process.env.PORT ?? 5173, '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}`);
});
