import { noteAllocation } from '@odsl/model';
import type * as Dom from 'domhandler';
import { isAbsent } from '../cells.js';
import type { DataFile } from '../grid.js';
import type { Tree } from './json.js';
import { Document, Element, SaxesParser, selectAll, Text } from '../libraries/parsers.js';
import { fileProblem } from '../problems.js';
import { bytesOf, decodeText } from '../text.js';

const PIECE = 1 << 20;
const MOST_DEPTH = 200;
const MOST_ENTITY_LENGTH = 200;

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Decodes an XML file in its declared encoding, unless that is an encoding which `decodeText` detects anyway. */
export function xmlText(file: DataFile): string {
  const bytes = bytesOf(file);
  const text = decodeText(bytes);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf|iso-8859-1["']|windows-1252|us-ascii)([\w-]+)/i.exec(
    text,
  )?.[1];
  try {
    return declared ? new TextDecoder(declared).decode(bytes) : text;
  } catch {
    throw fileProblem('malformed', file.name, `Its encoding, ${declared}, is not known`, 'Save it as UTF-8.');
  }
}

export interface XmlEvents {
  open(name: string, attributes: Readonly<Record<string, string>>): void;
  text(text: string): void;
  close(name: string): void;
  readonly progress?: DataFile['onProgress'];
}

/**
 * Parses XML into events, without the namespace prefixes of element names. An entity that the document defines is
 * expanded only if it is short, plain text, and nothing is fetched.
 */
export function scanXml(text: string, name: string, events: Partial<XmlEvents>): void {
  const parser = new SaxesParser();
  const refuse = (message: string, hint: string): never => {
    throw fileProblem(
      'malformed',
      `${name}:${parser.line + (/^\s*/.exec(text)?.[0].split('\n').length ?? 1) - 1}`,
      message,
      hint,
    );
  };
  let depth = 0;
  parser.on('doctype', (doctype) => {
    for (const [, entity = '', , value = ''] of doctype.matchAll(/<!ENTITY\s+(\w+)\s+(["'])([^&%<]*?)\2\s*>/g))
      if (value.length <= MOST_ENTITY_LENGTH) parser.ENTITIES[entity] = value;
  });
  parser.on('opentag', (tag) => {
    noteAllocation();
    if (++depth > MOST_DEPTH) refuse(`Its elements nest more than ${MOST_DEPTH} deep`, 'Check that each is closed.');
    events.open?.(localName(tag.name), tag.attributes);
  });
  parser.on('closetag', (tag) => {
    depth--;
    events.close?.(localName(tag.name));
  });
  for (const kind of ['text', 'cdata'] as const)
    parser.on(kind, (part) => {
      events.text?.(part);
    });
  parser.on('error', ({ message }) => {
    const hint = message.includes('entity')
      ? 'Write & as &amp;. External and nested entities are never expanded.'
      : 'Check its tags, and that it is whole.';
    refuse(`This is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, '')}`, hint);
  });
  for (let at = text.length - text.trimStart().length; at < text.length; at += PIECE) {
    parser.write(text.slice(at, at + PIECE));
    events.progress?.(at / text.length);
  }
  parser.close();
}

function parseXml(text: string, name: string): Dom.Document {
  const root = new Document([]);
  let parent: Dom.ParentNode = root;
  const append = (node: Dom.ChildNode): void => {
    const previous = parent.children.at(-1);
    if (previous) [previous.next, node.prev] = [node, previous];
    node.parent = parent;
    parent.children.push(node);
  };
  scanXml(text, name, {
    open: (tag, attributes): void => {
      const own = Object.entries(attributes).filter(([key]) => !/^xmlns(:|$)/.test(key));
      const element = new Element(tag, Object.fromEntries(own.map(([key, value]) => [localName(key), value])));
      append(element);
      parent = element;
    },
    text: (part): void => {
      append(new Text(part));
    },
    close: (): void => {
      parent = parent.parent ?? root;
    },
  });
  return root;
}

const childrenOf = (parent: Dom.ParentNode): Dom.Element[] =>
  parent.children.filter((node): node is Dom.Element => 'attribs' in node);

const ownText = ({ children }: Dom.Element): string =>
  children
    .map((node) => ('data' in node ? node.data : ''))
    .join('')
    .trim();

/** All the text in an element, as trimmed pieces separated by spaces. `known` holds the whole text of each child. */
function wholeText(element: Dom.Element, known: ReadonlyMap<Dom.AnyNode, string>): string {
  const pieces = [''];
  for (const node of element.children) {
    if ('data' in node) pieces.push(`${pieces.pop() ?? ''}${node.data}`);
    else pieces.push(known.get(node) ?? '', '');
  }
  // Joining by + shares the children's text, where `join` would copy it at each depth.
  return pieces.reduce((all, piece, at) => {
    const text = at % 2 === 0 ? piece.trim() : piece;
    return all !== '' && text !== '' ? `${all} ${text}` : all + text;
  }, '');
}

const isNumeral = (text: string): boolean => /^[+-]?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d+)?$/i.test(text.trim());

function select(document: Dom.Document, selector: string, name: string): Dom.Element[] {
  try {
    return selectAll<Dom.AnyNode, Dom.Element>(selector, document, { xmlMode: true });
  } catch (error) {
    throw fileProblem(
      'malformed',
      name,
      `The selector is not CSS: ${(error as Error).message}`,
      'Write one such as Cube[currency="USD"].',
    );
  }
}

/** The elements that a CSS selector finds, by their number in the order of the document, from 0. */
export function selectedElements(text: string, name: string, selector: string): Set<number> {
  const document = parseXml(text, name);
  const found = new Set(select(document, selector, name));
  return new Set(select(document, '*', name).flatMap((element, at) => (found.has(element) ? at : [])));
}

/**
 * Returns the root element as an object, or the elements that a CSS selector finds as a list. An element's object has
 * its attributes, its children, and its text as `content`. That text includes the children's.
 * Everything at one path gets the same type: a list if any element has several such children, and a
 * number only if every value is a number or missing.
 */
export function readXml(text: string, name: string, selector?: string): Tree {
  const document = parseXml(text, name);
  const [lists, texts, numbers] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const paths = new Map<Dom.ParentNode, string>();
  const survey = (parent: Dom.ParentNode, path: string): void => {
    const seen = new Set<string>();
    for (const child of childrenOf(parent)) {
      const own = `${path}/${child.name}`;
      noteAllocation();
      paths.set(child, own);
      (seen.has(own) ? lists : seen).add(own);
      for (const [key, value] of [...Object.entries(child.attribs), ['', ownText(child)] as const])
        if (!isAbsent(value)) (isNumeral(value) ? numbers : texts).add(`${own}@${key}`);
      survey(child, own);
    }
  };
  survey(document, '');

  const wholeTexts = new Map<Dom.AnyNode, string>();
  const convert = (element: Dom.Element): Tree => {
    noteAllocation();
    const path = paths.get(element) ?? '';
    const typed = (key: string, value: string): Tree =>
      texts.has(`${path}@${key}`) || !numbers.has(`${path}@${key}`) ? value : isAbsent(value) ? NaN : Number(value);
    const entries = new Map<string, Tree>([['content', typed('', ownText(element))]]);
    const groups = new Map<string, Tree[]>();
    const children = childrenOf(element);
    for (const child of children)
      groups
        .set(child.name, groups.get(child.name) ?? [])
        .get(child.name)
        ?.push(convert(child));
    const whole = wholeText(element, wholeTexts);
    wholeTexts.set(element, whole);
    // An element's number stays a number if its children have no text.
    const hasInnerText = children.some((child) => wholeTexts.get(child) !== '');
    if (hasInnerText && !Object.hasOwn(element.attribs, 'content')) entries.set('content', whole);
    for (const [key, group] of groups) entries.set(key, lists.has(`${path}/${key}`) ? group : (group[0] ?? null));
    // An attribute whose name is already used by a child or by the text gets the prefix `@`.
    for (const [key, value] of Object.entries(element.attribs))
      entries.set((entries.get(key) ?? '') === '' ? key : `@${key}`, typed(key, value));
    return Object.fromEntries(entries);
  };
  if (selector === undefined) return convert(childrenOf(document)[0] as Dom.Element);
  return select(document, selector, name).map(convert);
}
