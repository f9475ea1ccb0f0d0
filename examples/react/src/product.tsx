import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { Card } from './card.js';

export function Product(): ReactNode {
  const id = Number(useParams().id);
  return (
    <main>
      <h1>Product {id}</h1>
      <seen-collection name="related" time-threshold={500}>
        <Card id={id + 1} />
        <Card id={id + 2} />
      </seen-collection>
    </main>
  );
}
