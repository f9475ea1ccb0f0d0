export const KINDS = ['lamp', 'vase', 'planter', 'teapot', 'clock', 'stool', 'mug'] as const;
export type Kind = (typeof KINDS)[number];

const GLAZES = [
  { name: 'Terracotta', hue: 16, popularity: 0.6 },
  { name: 'Lagoon', hue: 188, popularity: 1 },
  { name: 'Ochre', hue: 40, popularity: 1 },
  { name: 'Plum', hue: 322, popularity: 1 },
  { name: 'Moss', hue: 110, popularity: 2.2 },
  { name: 'Indigo', hue: 228, popularity: 0.9 },
  { name: 'Rose', hue: 352, popularity: 2 },
  { name: 'Jade', hue: 158, popularity: 1.1 },
  { name: 'Heather', hue: 272, popularity: 0.5 },
] as const;

export interface Product {
  id: string;
  number: number;
  name: string;
  kind: Kind;
  hue: number;
  price: number;
  /** 1 is ordinary. */
  popularity: number;
}

export const cycle = <Item>(items: readonly Item[], index: number): Item =>
  items[index % items.length] as Item;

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
    popularity: glaze.popularity,
  };
}

export const productsFrom = (first: number, count: number): Product[] =>
  Array.from({ length: count }, (_, index) => productAt(first + index));

export function findProduct(id: string): Product | undefined {
  const number = /-(\d{1,9})$/.exec(id)?.[1];
  const product = number === undefined ? undefined : productAt(Number(number));
  return product?.id === id ? product : undefined;
}
