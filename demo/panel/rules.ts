import { byId } from '../dom.js';

/** Each control is named after the `<seen-collection>` attribute that it sets. */
export function startRules(): void {
  const form = byId<HTMLFormElement>('rules');

  form.addEventListener('input', () => {
    const values = new FormData(form);
    byId('share').textContent = `${values.get('percentage-threshold')}%`;
    byId('time').textContent = `${Number(values.get('time-threshold')) / 1000} s`;
  });

  form.addEventListener('change', ({ target }) => {
    const { name, value, type, checked } = target as HTMLInputElement;
    for (const collection of document.querySelectorAll('seen-collection')) {
      if (type === 'checkbox' && !checked) collection.removeAttribute(name);
      else collection.setAttribute(name, value);
    }
  });
}
