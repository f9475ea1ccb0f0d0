import { createHash } from 'node:crypto';

export interface Random {
  /** A whole number from `min` to `max`. */
  between(min: number, max: number): number;
  pick<Choice>(choices: readonly Choice[]): Choice;
}

export function createRandom(seed: string): Random {
  let draws = 0;
  const between: Random['between'] = (min, max) =>
    min + (createHash('sha256').update(`${seed} ${draws++}`).digest().readUInt32BE() % (max - min + 1));
  return { between, pick: (choices) => choices[between(0, choices.length - 1)] as (typeof choices)[number] };
}
