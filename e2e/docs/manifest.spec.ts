import { readFileSync } from 'node:fs';
import { expect, test } from '../support/index.js';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('the Custom Elements Manifest lists each element with the attributes that it observes', async ({
  page,
  open,
}) => {
  await open('', {
    head: `<script>
      window.observed = {};
      const define = customElements.define.bind(customElements);
      customElements.define = (tag, element) => {
        define(tag, element);
        observed[tag] = element.observedAttributes;
      };
    </script>`,
  });
  const [{ declarations }] = read(read('package.json').customElements).modules;

  const listed = declarations.map(({ tagName, attributes }) => [tagName, attributes.map(({ name }) => name)]);
  expect(Object.fromEntries(listed)).toEqual(await page.evaluate('observed'));
  for (const { description, attributes } of declarations) {
    expect(description).toBeTruthy();
    expect(attributes.filter(({ type }) => !type)).toEqual([]);
  }
  const item = declarations.find(({ tagName }) => tagName === 'seen-item');
  expect(item.events).toMatchObject([{ name: 'seen-impression' }]);
  expect(item.attributes).toContainEqual({
    name: 'position',
    fieldName: 'position',
    type: { text: 'number' },
    description: expect.stringContaining('Zero-based'),
  });
});
