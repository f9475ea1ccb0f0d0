import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Gives a function that resolves once its rows are committed. Rows that arrive during one commit share the
 * next, so a lone request waits for nothing and a crowd pays for one disk flush.
 */
export function groupCommits<Row>(commit: (rows: Row[]) => Promise<void>): (rows: Row[]) => Promise<void> {
  let open: { parts: Row[][]; committed: Promise<void> } | undefined;
  let previous: Promise<unknown> = Promise.resolve();

  async function commitWhenFree(parts: Row[][]): Promise<void> {
    await previous;
    // Lets in the requests that are already at the socket.
    await nextTurn();
    open = undefined;
    await commit(parts.flat());
  }

  return (rows) => {
    if (!open) {
      const parts: Row[][] = [];
      open = { parts, committed: commitWhenFree(parts) };
      previous = open.committed.catch(() => {});
    }
    open.parts.push(rows);
    return open.committed;
  };
}
