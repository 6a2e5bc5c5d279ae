import { randomUUID } from 'node:crypto';
import type { ImportField, ImportMessage } from '@odsl/explorer/protocol';
import { IMPORT_OPTION_LIST, type OptionFormatter, type OptionName } from '@odsl/formats';
import { quote } from '@odsl/model';

// The options of an import as the fields of a form, and its notes and errors in the words of that form.

/** The others are named after their flags. */
const LABELS: Partial<Record<OptionName, string>> = {
  to: 'Name',
  time: 'Time column',
  value: 'Value columns',
  by: 'Split by',
  where: 'Only rows where',
  period: 'Period column',
  timeIs: 'Each time marks its',
  tenor: 'Contract column',
  expiry: 'Expiry column',
  timezone: 'Time zone',
  decimal: 'Decimal mark',
  missing: 'Marks for no data',
  header: 'Header line',
  skipBad: 'Skip bad rows',
  member: 'Files in the archive',
};

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const labelOf = (name: OptionName): string => LABELS[name] ?? capitalised(name.replace(/[A-Z]/g, ' $&').toLowerCase());

export const importFields = (): ImportField[] =>
  IMPORT_OPTION_LIST.map(([name, { summary, takes, repeats = false, words }]) => ({
    name,
    label: labelOf(name),
    summary: name === 'timezone' ? '' : capitalised(summary.replace('it may be repeated', 'one on each line')),
    form: takes,
    isSwitch: takes === undefined,
    repeats,
    words: name === 'timezone' ? ['UTC', ...Intl.supportedValuesOf('timeZone')] : words,
  }));

/**
 * Learns which options a message names. `spell` writes each as a placeholder that no file can hold, and `messageOf`
 * puts the field's label in its place.
 */
export class OptionMentions {
  private readonly mark = randomUUID();
  private readonly mentions: { readonly name: OptionName; readonly value: string | undefined }[] = [];

  readonly spell: OptionFormatter = (name, value) =>
    `${this.mark}${this.mentions.push({ name, value }) - 1}${this.mark}`;

  messageOf(severity: ImportMessage['severity'], marked: string): ImportMessage {
    const suggestions: ImportMessage['suggestions'][number][] = [];
    const pieces = marked.split(this.mark).map((piece, at) => {
      const mention = at % 2 === 1 ? this.mentions[Number(piece)] : undefined;
      if (!mention) return piece;
      const { name, value } = mention;
      if (name !== 'to') suggestions.push(mention);
      return `“${labelOf(name)}”${value === undefined ? '' : ` as ${quote(value)}`}`;
    });
    // An error that offers values to choose from is only a question.
    const isQuestion = severity === 'error' && suggestions.some(({ value }) => value !== undefined);
    return { severity: isQuestion ? 'question' : severity, text: pieces.join(''), suggestions };
  }
}
