import { renderToString } from 'react-dom/server';
import { StaticRouter } from 'react-router';
import { App } from './app.js';

export const render = (url: string): string =>
  renderToString(
    <StaticRouter location={url}>
      <App />
    </StaticRouter>,
  );
