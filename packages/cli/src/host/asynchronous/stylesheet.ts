import { FORMAT_PROBLEMS } from '@odsl/formats';
import { OdslError } from '@odsl/model';
import { XmlParser, Xslt } from 'xslt-processor';

/** Applies an XSLT stylesheet, which may not read anything except the given document. */
export async function applyStylesheet(xml: string, xslt: string): Promise<string> {
  try {
    if (/\bdocument\s*\(/.test(xslt)) throw new Error('It may not read other documents');
    const parser = new XmlParser();
    const processor = new Xslt({
      escape: true,
      selfClosingTags: true,
      outputMethod: 'xml',
      cData: false,
      fetchFunction: (): Promise<string> => Promise.reject(new Error('It may not include others')),
    });
    return await processor.xsltProcess(parser.xmlParse(xml.trimStart()), parser.xmlParse(xslt.trimStart()));
  } catch (error) {
    throw new OdslError(
      FORMAT_PROBLEMS.malformed,
      `The stylesheet failed: ${error instanceof Error ? error.message : String(error)}`,
      'It must be one whole XSLT 1.0 stylesheet.',
    );
  }
}
