let carousel;

document.addEventListener('turbo:load', () => {
  carousel = new window.Splide('.splide', { type: 'loop', perPage: 2, perMove: 1, gap: '1rem' }).mount();
});

// Turbo keeps a copy of the page for Back, and it must not hold the library's clones.
document.addEventListener('turbo:before-cache', () => carousel.destroy());

document.addEventListener('seen-impression', ({ detail }) => {
  document.querySelector('output').value = `Last seen: ${detail.contentId}`;
});
