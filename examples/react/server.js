// A development server that renders each page to HTML. Only in React's development build does StrictMode run
// everything twice, and hydration report each mismatch.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createServer as createVite } from 'vite';

const server = createServer();
const vite = await createVite({ appType: 'custom', server: { middlewareMode: true, hmr: { server } } });

vite.middlewares.use(async ({ url }, response, next) => {
  try {
    const template = await vite.transformIndexHtml(url, await readFile('index.html', 'utf8'));
    const { render } = await vite.ssrLoadModule('/src/server.tsx');
    const html = template.replace('<!--app-->', () => render(url));
    response.writeHead(200, { 'content-type': 'text/html' }).end(html);
  } catch (error) {
    next(error);
  }
});

server.on('request', vite.middlewares).listen(process.env.PORT ?? 5173, '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${server.address().port}`);
});
