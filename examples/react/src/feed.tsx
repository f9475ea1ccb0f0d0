import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useRef } from 'react';
import { Card } from './card.js';

const PRODUCT_COUNT = 10_000;
const ROW_HEIGHT = 100;
const FEED_HEIGHT = 400;

export function Feed(): ReactNode {
  const scroller = useRef<HTMLElement>(null);
  const list = useVirtualizer({
    count: PRODUCT_COUNT,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    // These rows are rendered but out of sight, so they do not count.
    overscan: 5,
    // Lets the server render the first rows.
    initialRect: { width: 0, height: FEED_HEIGHT },
  });

  return (
    <seen-collection name="feed">
      <main ref={scroller} style={{ height: FEED_HEIGHT, overflow: 'auto' }}>
        <div style={{ height: list.getTotalSize(), position: 'relative' }}>
          {list.getVirtualItems().map(({ key, index, start }) => (
            <div key={key} style={{ position: 'absolute', top: start, width: '100%' }}>
              <Card id={index} position={index} />
            </div>
          ))}
        </div>
      </main>
    </seen-collection>
  );
}
