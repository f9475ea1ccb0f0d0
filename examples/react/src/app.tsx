import 'seenkit/elements/react';
import type { ReactNode } from 'react';
import { Link, Route, Routes } from 'react-router';
import { Counter } from './counter.js';
import { Feed } from './feed.js';
import { Product } from './product.js';

const { VITE_SEENKIT_ENDPOINT: endpoint, VITE_SEENKIT_API_KEY: apiKey } = import.meta.env;

export function App(): ReactNode {
  return (
    <seen-tracker endpoint={endpoint} api-key={apiKey}>
      <header>
        <Link to="/">All products</Link>
        <Counter />
      </header>
      <Routes>
        <Route path="/" element={<Feed />} />
        <Route path="/products/:id" element={<Product />} />
      </Routes>
    </seen-tracker>
  );
}
