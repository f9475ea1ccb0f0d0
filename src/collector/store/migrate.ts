import { Refusal } from '../errors.js';

/** Brings a database from its `current` version to the last one. Version N is `migrations[N - 1]` applied. */
export async function migrate<Migration>(
  migrations: Migration[],
  current: number,
  apply: (migration: Migration, version: number) => Promise<void>,
): Promise<void> {
  if (current > migrations.length) {
    throw new Refusal(
      `The database has schema version ${current}, and this release knows only ${migrations.length}. Upgrade Seenkit.`,
    );
  }
  for (const [index, migration] of migrations.entries()) {
    if (index >= current) await apply(migration, index + 1);
  }
}
