import type { TemplateResult } from 'lit';
import { select } from './components/select.js';
import { storedTheme } from './preferences.js';

const THEMES = [
  { id: 'system', label: 'System theme' },
  { id: 'light', label: 'Light' },
  { id: 'dark', label: 'Dark' },
];

const { dataset } = document.documentElement;

export function restoreTheme(): void {
  dataset.theme = storedTheme.read() ?? 'system';
}

export const themeSelect = (): TemplateResult =>
  select('Theme', THEMES, dataset.theme ?? 'system', (theme) => {
    dataset.theme = theme;
    storedTheme.write(theme);
    // Canvases do not follow the stylesheet by themselves.
    dispatchEvent(new Event('themechange'));
  });
