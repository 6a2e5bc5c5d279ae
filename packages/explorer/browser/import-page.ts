import { button, ChartView, decodeFigure, element } from '@odsl/chart/browser';
import { messageOf, type ImportChoices, type ImportPreview, type ImportStart } from '../src/protocol/index.js';
import { extension, oneAtATime } from './extension.js';
import { ImportForm } from './import-form.js';
import { Viewer } from './viewer.js';

/** The preview waits this many milliseconds for the next key. */
const TYPING_PAUSE = 250;

/** The choices of an import on the left, and what they give on the right. */
export class ImportPage {
  readonly root = element('div', 'import');
  private readonly target = Object.assign(element('input', ''), { id: 'target', spellcheck: false });
  private readonly messages = Object.assign(element('ul', 'messages'), { ariaLive: 'polite' });
  private readonly items = element('ul', 'items');
  private readonly status = Object.assign(element('p', 'faint'), { role: 'status' });
  private readonly chartArea = element('div', 'preview-chart');
  private readonly viewer = new Viewer();
  private readonly preview = element('div', 'preview', this.chartArea, this.viewer.root);
  /** It stands in for the preview while the file cannot be read. */
  private readonly excerpt = element('div', 'excerpt');
  private readonly hasExcerpt: boolean;
  private readonly form: ImportForm;
  private readonly actions = [
    button('primary', 'Store and chart', () => void this.finish('store')),
    button('', 'Write a line of script', () => void this.finish('writeLine')),
  ];
  private chart: ChartView | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor({ fileName, target, fields, excerpt, zones }: ImportStart) {
    this.excerpt.append(element('h1', '', 'The start of the file'), element('pre', '', excerpt));
    this.hasExcerpt = excerpt !== '';
    this.excerpt.hidden = !this.hasExcerpt;
    this.preview.hidden = true;
    const onChange = (): void => {
      this.setBusy('Reading…');
      clearTimeout(this.timer);
      this.timer = setTimeout(this.refresh, TYPING_PAUSE);
    };
    this.form = new ImportForm(fields, zones, onChange);
    Object.assign(this.target, { value: target }).addEventListener('input', onChange);
    const name = element(
      'div',
      'field',
      Object.assign(element('label', '', 'Name'), { htmlFor: 'target' }),
      this.target,
    );
    const actions = element('div', 'actions', ...this.actions);
    const title = element('h1', '', `Import ${fileName}`);
    this.root.append(
      element(
        'div',
        'choices',
        title,
        this.messages,
        this.form.questions,
        name,
        this.items,
        actions,
        this.status,
        this.form.more,
      ),
      this.preview,
      this.excerpt,
    );
    this.setBusy('Reading…');
    this.refresh();
  }

  private get choices(): ImportChoices {
    return { target: this.target.value.trim(), options: this.form.options };
  }

  private readonly refresh = oneAtATime(async () => {
    const { choices } = this;
    const preview = await extension.call('preview', choices).catch((error: unknown): ImportPreview => ({
      messages: [{ severity: 'error', text: messageOf(error), suggestions: [] }],
      needsZone: false,
      items: [],
    }));
    // Only what has been previewed can be stored.
    if (JSON.stringify(choices) === JSON.stringify(this.choices)) this.show(preview);
  });

  private setBusy(text: string): void {
    this.status.textContent = text;
    for (const each of this.actions) each.disabled = true;
  }

  private show(preview: ImportPreview): void {
    const { messages, items, figure, needsZone } = preview;
    this.messages.replaceChildren(...messages.map(({ severity, text }) => element('li', severity, text)));
    this.items.replaceChildren(...items.map((text) => element('li', '', text)));
    this.form.ask(preview);
    for (const each of this.actions) each.disabled = needsZone || items.length === 0;
    this.status.textContent =
      needsZone && items.length > 0 ? 'Until you choose a zone, the preview takes the times as UTC.' : '';
    this.preview.hidden = items.length === 0;
    this.excerpt.hidden = items.length > 0 || !this.hasExcerpt;
    this.chart?.dispose();
    this.chart = figure === undefined ? undefined : new ChartView(decodeFigure(figure));
    this.chartArea.replaceChildren(this.chart?.chart ?? '');
    this.chartArea.hidden = !this.chart;
    this.viewer.load();
  }

  private async finish(request: 'store' | 'writeLine'): Promise<void> {
    this.setBusy(request === 'store' ? 'Storing…' : '');
    try {
      await extension.call(request, this.choices);
    } catch (error) {
      this.messages.prepend(element('li', 'error', messageOf(error)));
    }
    this.status.textContent = '';
    for (const each of this.actions) each.disabled = false;
  }
}
