import { editor } from './editor.js';
import { canvasFont, element, themed } from './elements.js';

/** A line of text below the picture, with the colour of its line if it is an entry of the legend. */
export interface Caption {
  readonly text: string;
  readonly colour?: string;
}

const [MARGIN, TITLE_HEIGHT, LINE_HEIGHT] = [16, 32, 20];

/** Saves a drawing as a PNG with its title and captions: through the editor, or else as a download. */
export function saveImage(drawing: HTMLCanvasElement, title: string, captions: readonly Caption[]): void {
  const [width, height] = [drawing.width / devicePixelRatio, drawing.height / devicePixelRatio];
  const canvas = element('canvas', '');
  canvas.width = (width + 2 * MARGIN) * devicePixelRatio;
  canvas.height = (height + 2 * MARGIN + TITLE_HEIGHT + captions.length * LINE_HEIGHT) * devicePixelRatio;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.fillStyle = themed('--background');
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(MARGIN, MARGIN);
  context.drawImage(drawing, 0, TITLE_HEIGHT, width, height);
  const write = (text: string, x: number, y: number, font: string): void => {
    Object.assign(context, { font, fillStyle: getComputedStyle(document.body).color, textBaseline: 'middle' });
    context.fillText(text, x, y, width - x);
  };
  write(title, 0, TITLE_HEIGHT / 2, canvasFont(15, '600'));
  captions.forEach(({ text, colour }, at) => {
    const y = TITLE_HEIGHT + height + (at + 0.5) * LINE_HEIGHT;
    context.fillStyle = colour ?? 'transparent';
    context.fillRect(0, y - 1, 14, 3);
    write(text, colour === undefined ? 0 : 22, y, canvasFont());
  });
  const image = canvas.toDataURL('image/png');
  if (editor) editor.postMessage({ image });
  else Object.assign(element('a', ''), { href: image, download: `${title}.png` }).click();
}
