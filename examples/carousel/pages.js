const { SEENKIT_ENDPOINT = '', SEENKIT_API_KEY = '' } = process.env;

const PRODUCTS = ['lamp', 'chair', 'rug', 'vase'];

const layout = (content) => `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Seenkit with a carousel and Turbo</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/splide.css">
    <link rel="stylesheet" href="/style.css">
    <script defer src="/seenkit.js" data-endpoint="${SEENKIT_ENDPOINT}" data-api-key="${SEENKIT_API_KEY}"></script>
    <script defer src="/turbo.js"></script>
    <script defer src="/splide.js"></script>
    <script defer src="/carousel.js"></script>
  </head>
  <body>
    <header><a href="/">Home</a> <output></output></header>
    ${content}
  </body>
</html>`;

// The library puts clones before the first slide, so document order would give the wrong position.
const slide = (id, position) => `
  <li class="splide__slide" data-seen-id="${id}" data-seen-position="${position}">
    <a href="/${id}">${id}</a>
    <button type="button" data-seen-action="add-to-cart">Add to cart</button>
  </li>`;

const carousel = (name, ids) => `
  <section class="splide" aria-label="${name}" data-seen-collection="${name}">
    <div class="splide__track"><ul class="splide__list">${ids.map(slide).join('')}</ul></div>
  </section>`;

export const homePage = () => layout(`<h1>Featured</h1>${carousel('featured', PRODUCTS)}`);

export function productPage(id) {
  if (!PRODUCTS.includes(id)) return undefined;
  const others = PRODUCTS.filter((other) => other !== id);
  return layout(`<h1>Goes with the ${id}</h1>${carousel('related', others)}`);
}
