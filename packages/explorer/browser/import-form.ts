import { button, element } from '@odsl/chart/browser';
import type { ChosenOption, ImportField, ImportPreview } from '../src/protocol/index.js';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** A wrong choice of these two is a wrong number or date, so each says what it means. */
function labelOf({ name }: ImportField, value: string): string {
  if (name === 'decimal') return value === ',' ? 'Comma: 1,5 is one and a half' : 'Point: 1.5 is one and a half';
  const first = name === 'dateFormat' ? { d: 'Day', M: 'Month', y: 'Year' }[value.charAt(0)] : undefined;
  return first ? `${first} first: ${value}` : value;
}

/** One option, with a button for each value that is suggested for it. */
class Field {
  readonly root = element('div', 'field');
  private readonly control: Control;
  private readonly offered = new Set<string>();
  private readonly suggestions = element('div', 'suggestions');

  constructor(
    readonly declared: ImportField,
    private readonly onChange: () => void,
  ) {
    const { name, label, summary, words, isSwitch, repeats } = declared;
    this.control = words
      ? element(
          'select',
          '',
          new Option('Not chosen', ''),
          ...words.map((word) => new Option(labelOf(declared, word), word)),
        )
      : repeats
        ? Object.assign(element('textarea', ''), { rows: 2 })
        : Object.assign(element('input', ''), { type: isSwitch ? 'checkbox' : 'text' });
    Object.assign(this.control, {
      id: `option-${name}`,
      spellcheck: false,
      placeholder: declared.form ?? '',
    }).addEventListener('input', onChange);
    const heading = Object.assign(element('label', '', label), { htmlFor: this.control.id });
    this.root.append(heading, this.suggestions, this.control, element('span', 'faint', summary));
    this.root.classList.toggle('switch', isSwitch);
  }

  get values(): string[] {
    const { control, declared } = this;
    if (declared.isSwitch) return (control as HTMLInputElement).checked ? ['true'] : [];
    return control.value.split('\n').filter((line) => line !== '');
  }

  suggest(values: readonly string[]): void {
    for (const value of values) {
      if (!this.offered.has(value))
        this.suggestions.append(button('', labelOf(this.declared, value), this.choose.bind(this, value)));
      this.offered.add(value);
    }
  }

  private choose(value: string): void {
    const { control, declared } = this;
    if (control instanceof HTMLSelectElement && ![...control.options].some((each) => each.value === value))
      control.append(new Option(value, value));
    control.value = [...new Set([...(declared.repeats ? this.values : []), value])].join('\n');
    this.onChange();
  }
}

/** The options of an import. One comes out of "More options" once the file has raised a question about it. */
export class ImportForm {
  readonly questions = element('div', 'questions');
  readonly more = element('details', '', element('summary', '', 'More options'));
  private readonly fields: readonly Field[];

  constructor(
    fields: readonly ImportField[],
    private readonly zones: readonly string[],
    onChange: () => void,
  ) {
    this.fields = fields.map((field) => new Field(field, onChange));
    this.more.append(...this.fields.map(({ root }) => root));
  }

  get options(): ChosenOption[] {
    return this.fields.flatMap(({ declared, values }) => values.map((value): ChosenOption => [declared.name, value]));
  }

  ask({ messages, needsZone }: ImportPreview): void {
    const usualZones = [...this.zones, Intl.DateTimeFormat().resolvedOptions().timeZone, 'UTC'];
    const asked = [
      ...messages.flatMap(({ severity, suggestions }) => (severity === 'note' ? [] : suggestions)),
      ...(needsZone ? usualZones.map((value) => ({ name: 'timezone', value })) : []),
    ];
    for (const field of this.fields) {
      const own = asked.filter(({ name }) => name === field.declared.name);
      if (own.length > 0 && field.root.parentElement !== this.questions && !field.root.matches(':focus-within'))
        this.questions.append(field.root);
      if (!field.declared.isSwitch) field.suggest(own.flatMap(({ value }) => value ?? []));
    }
  }
}
