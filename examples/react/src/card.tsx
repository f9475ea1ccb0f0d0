import type { ReactNode } from 'react';
import { Link } from 'react-router';

/** A virtual list must give `position`, because the document holds only some of its rows. */
export function Card({ id, position }: { id: number; position?: number }): ReactNode {
  return (
    <seen-item content-id={`product-${id}`} position={position}>
      <article>
        <Link to={`/products/${id}`}>Product {id}</Link>
        <seen-action name="add-to-cart">
          <button type="button">Add to cart</button>
        </seen-action>
      </article>
    </seen-item>
  );
}
