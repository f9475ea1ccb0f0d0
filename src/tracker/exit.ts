import { actionsFirst, encodeBatch, fitting, isAcknowledged, post, toRow } from '../pipeline/index.js';
import type { Row } from '../pipeline/rows.js';
import type { Destination } from '../pipeline/types.js';
import type { SeenEvent } from '../protocol/events.js';
import { createId } from '../protocol/ids.js';
import { type Backup, packBackup, unpackBackup } from './backup.js';
import type { Entry, Outbox } from './outbox.js';
import { type Cell, createCell, withStorage } from './storage.js';

/** Half of the 64 KiB of keepalive requests that a page may have open, which the site needs too. */
const KEEPALIVE_BYTES = 32_000;

/** About the size of a batch with no events. */
const ENVELOPE_BYTES = 300;

/** A fifth of the usual localStorage quota, which the site needs too. */
const BACKUP_LENGTH = 1_000_000;

/** All that happens, synchronously, when a page may be about to die: the worker cannot be waited for. */
export interface Exit {
  /** Sends what fits, actions first. */
  send(destination: Destination): void;
  /** Writes what IndexedDB does not have yet to synchronous storage. */
  backUp(): void;
  /** Takes over the backups of earlier pages. */
  recover(): void;
  /** Removes this page's backup once it holds nothing that is still at risk. */
  tidy(): void;
  erase(): void;
}

/** As many entries as fit, actions first and then oldest first. */
const mostValuable = (entries: Entry<SeenEvent>[], maxBytes: number): [Entry<SeenEvent>, Row][] =>
  fitting(
    [...entries]
      .sort((a, b) => actionsFirst(a.job.type, b.job.type))
      .map((entry): [Entry<SeenEvent>, Row] => [entry, toRow(entry.job)]),
    ([, [key]]) => key,
    maxBytes,
  );

export function createExit(siteKey: string, outbox: Outbox, onDelivered: (ids: string[]) => void): Exit {
  const prefix = `${siteKey}:exit:`;
  let backup: Cell<Backup> | undefined;
  let bytesInFlight = 0;

  const backupKeys = (): string[] =>
    withStorage((storage) => Object.keys(storage).filter((key) => key.startsWith(prefix))) ?? [];

  function backUp(): void {
    const atRisk = outbox.events().filter((entry) => !entry.stored);
    if (!atRisk[0]) return;
    // Always a new key: another tab may be removing the last one, which it has just taken over.
    backup?.set();
    backup = createCell(prefix + createId());
    const events = atRisk.map(({ job }) => job);
    // Nearly full storage may still take a smaller backup.
    for (let maxLength = BACKUP_LENGTH; maxLength > 100; maxLength /= 4) {
      if (!backup.set(packBackup(events, maxLength))) continue;
      for (const entry of atRisk) entry.backedUp = true;
      return;
    }
  }

  return {
    async send(destination) {
      const unsent = outbox.events().filter((entry) => !entry.leaving);
      const chosen = mostValuable(unsent, KEEPALIVE_BYTES - ENVELOPE_BYTES - bytesInFlight);
      if (!chosen[0]) return;
      const rows = chosen.map(([, row]) => row).sort(([[a]], [[b]]) => (a < b ? -1 : 1));
      const bytes = rows.reduce((total, [key]) => total + key[3], ENVELOPE_BYTES);
      bytesInFlight += bytes;
      for (const [entry] of chosen) entry.leaving = true;
      // Only a reply is an acknowledgement. A page that is gone gets none, and the next one sends these again.
      const { status } = await post(destination, encodeBatch(destination, rows), true);
      bytesInFlight -= bytes;
      for (const [entry] of chosen) entry.leaving = false;
      if (isAcknowledged(status)) onDelivered(rows.map(([[id]]) => id));
    },
    backUp,
    recover() {
      const earlier = backupKeys().map((key) => createCell<Backup>(key));
      for (const cell of earlier) {
        for (const event of unpackBackup(cell.get())) outbox.add(event);
        // Removed first, so that full storage has room for the copy. Both happen in this one task.
        cell.set();
      }
      if (earlier[0]) backUp();
    },
    tidy() {
      if (!backup || [...outbox.entries.values()].some((entry) => entry.backedUp && !entry.stored)) return;
      backup.set();
      backup = undefined;
    },
    erase() {
      for (const key of backupKeys()) createCell(key).set();
    },
  };
}
