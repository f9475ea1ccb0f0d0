export const KINDS = ['lamp', 'vase', 'planter', 'teapot', 'clock', 'stool', 'mug'] as const;
export type Kind = (typeof KINDS)[number];

const GLAZES = [
  { name: 'Terracotta', hue: 16 },
  { name: 'Lagoon', hue: 188 },
  { name: 'Ochre', hue: 40 },
  { name: 'Plum', hue: 322 },
  { name: 'Moss', hue: 110 },
  { name: 'Indigo', hue: 228 },
  { name: 'Rose', hue: 352 },
  { name: 'Jade', hue: 158 },
  { name: 'Heather', hue: 272 },
] as const;

export interface Product {
  id: string;
  number: number;
  name: string;
  kind: Kind;
  hue: number;
  price: number;
}

export interface RankedProduct extends Product {
  /** What a ranking service would attach to this one placement. */
  insertionId: string;
}

const cycle = <Item>(items: readonly Item[], index: number): Item => items[index % items.length] as Item;

/** An endless catalogue in which each number always gives the same product. */
export function productAt(number: number): Product {
  const kind = cycle(KINDS, number);
  const glaze = cycle(GLAZES, number);
  return {
    id: `${glaze.name.toLowerCase()}-${kind}-${number}`,
    number,
    name: `${glaze.name} ${kind}`,
    kind,
    hue: glaze.hue,
    price: 24 + ((number * 37 + 44) % 96),
  };
}

export const productsFrom = (first: number, count: number): Product[] =>
  Array.from({ length: count }, (_, index) => productAt(first + index));

export function findProduct(id: string): Product | undefined {
  const number = /-(\d{1,9})$/.exec(id)?.[1];
  const product = number === undefined ? undefined : productAt(Number(number));
  return product?.id === id ? product : undefined;
}
