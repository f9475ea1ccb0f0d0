import { once } from 'node:events';
import { createServer } from 'node:net';

export const HOST = '127.0.0.1';

/** The preferred port if it is free. Otherwise 0, which lets the system choose. */
export async function portOrAny(preferred: number): Promise<number> {
  const probe = createServer().listen(preferred, HOST);
  try {
    await once(probe, 'listening');
  } catch {
    return 0;
  }
  await once(probe.close(), 'close');
  return preferred;
}
