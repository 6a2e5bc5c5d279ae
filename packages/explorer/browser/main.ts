import type { PageName } from '../src/protocol/index.js';
import { errorNotice, extension, onNotice } from './extension.js';
import { ImportPage } from './import-page.js';
import { outputPage } from './output-page.js';
import { Viewer } from './viewer.js';

async function contentOf(page: PageName): Promise<HTMLElement> {
  if (page === 'output') return outputPage();
  if (page === 'import') return new ImportPage(await extension.call('start', null)).root;
  const viewer = new Viewer();
  onNotice(viewer.load);
  viewer.load();
  return viewer.root;
}

void contentOf(document.body.dataset.page as PageName)
  .catch(errorNotice)
  .then((content) => {
    document.body.append(content);
  });
