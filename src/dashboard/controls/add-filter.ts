import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { LightElement } from '../components/light-element.js';
import { field, selectField } from '../components/select.js';
import { FIXED_DIMENSIONS } from '../dimensions.js';
import { filtersIn, listsOf } from '../filters.js';
import { canApply, type Page, type PageContext } from '../pages/page.js';
import { valuesSeen } from '../pages/values.js';
import { navigate, readRoute } from '../route.js';
import { dimensionSelect } from './dimension-select.js';

const SUGGESTIONS = 50;
const TYPING_PAUSE_MS = 250;

const CONDITIONS = [
  { id: 'is', label: 'is' },
  { id: 'is not', label: 'is not' },
];

/** A button that opens a form for one more filter. */
class AddFilter extends LightElement {
  static override properties = {
    page: { attribute: false },
    draft: { state: true },
    names: { state: true },
    suggestions: { state: true },
  };

  page!: Page;
  context!: () => PageContext;
  /** Present while the form is open. */
  private draft?: { dimension: string; condition: string; value: string };
  private names = FIXED_DIMENSIONS;
  private suggestions: string[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  private offered(): string[] {
    return this.names.filter((dimension) => canApply(this.page, { dimension, value: '' }));
  }

  /** Names and values are only a help: a filter can be typed without them, and the page reports any outage. */
  private async helpWith(work: (context: PageContext) => Promise<void>): Promise<void> {
    try {
      await work(this.context());
    } catch {}
  }

  private async open(): Promise<void> {
    this.edit({ dimension: this.offered()[0], condition: 'is', value: '' });
    await this.updateComplete;
    this.querySelector('select')?.focus();
    await this.helpWith(async ({ dimensions }) => {
      this.names = await dimensions();
    });
  }

  private close(): void {
    clearTimeout(this.timer);
    this.draft = undefined;
    this.querySelector('button')?.focus();
  }

  private edit(changes: Partial<NonNullable<AddFilter['draft']>>): void {
    const draft = { dimension: '', condition: 'is', value: '', ...this.draft, ...changes };
    this.draft = draft;
    if (changes.dimension) this.suggestions = [];
    const suggest = async (context: PageContext): Promise<void> => {
      const values = await valuesSeen(context, draft.dimension, { search: draft.value, limit: SUGGESTIONS });
      if (this.draft === draft) this.suggestions = values;
    };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.helpWith(suggest), changes.dimension ? 0 : TYPING_PAUSE_MS);
  }

  private form({ dimension, condition, value }: NonNullable<AddFilter['draft']>): TemplateResult {
    const submit = (event: Event): void => {
      event.preventDefault();
      const others = filtersIn(readRoute()).filter(
        (old) => old.dimension !== dimension || old.value !== value,
      );
      navigate(listsOf([...others, { dimension, value, excludes: condition === 'is not' }]));
      this.close();
    };
    const type = (event: Event): void => this.edit({ value: (event.target as HTMLInputElement).value });
    const onKey = ({ key }: KeyboardEvent): unknown => key === 'Escape' && this.close();
    return html`
      <form class="card" aria-label="New filter" @submit=${submit} @keydown=${onKey}>
        ${dimensionSelect('Dimension', this.offered(), dimension, (name) => this.edit({ dimension: name, value: '' }))}
        ${selectField('Condition', CONDITIONS, condition, (id) => this.edit({ condition: id }))}
        ${field(
          'Value',
          html`<input aria-label="Value" list="filter-values" placeholder="(none)" autocomplete="off" .value=${live(value)} @input=${type}>`,
        )}
        <datalist id="filter-values">${this.suggestions.map((text) => html`<option value=${text}></option>`)}</datalist>
        <button type="submit" class="primary">Apply</button>
        <button type="button" @click=${this.close}>Cancel</button>
      </form>`;
  }

  protected override willUpdate(changed: Map<string, unknown>): void {
    if (changed.has('page')) this.draft = undefined;
  }

  protected override render(): TemplateResult {
    return html`
      <button type="button" aria-expanded=${!!this.draft} @click=${this.draft ? this.close : this.open}>Add filter</button>
      ${this.draft ? this.form(this.draft) : nothing}`;
  }
}

customElements.define('seenkit-add-filter', AddFilter);
