import { type ReactNode, useEffect, useState } from 'react';

export function Counter(): ReactNode {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const onImpression = (): void => setCount((before) => before + 1);
    document.addEventListener('seen-impression', onImpression);
    return () => document.removeEventListener('seen-impression', onImpression);
  }, []);
  return <output>Impressions: {count}</output>;
}
