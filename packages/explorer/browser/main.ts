import type { PageName } from '../src/protocol/index.js';
import { extension, onNotice } from './extension.js';
import { ImportPage } from './import-page.js';
import { outputPage } from './output-page.js';
import { Viewer } from './viewer.js';

async function contentOf(page: PageName): Promise<HTMLElement> {
  if (page === 'output') return outputPage();
  if (page === 'import') {
    const { fileName, target, fields } = await extension.call('start', null);
    return new ImportPage(fileName, target, fields).root;
  }
  const viewer = new Viewer();
  onNotice(viewer.load);
  viewer.load();
  return viewer.root;
}

void contentOf(document.body.dataset.page as PageName).then((content) => {
  document.body.append(content);
});
