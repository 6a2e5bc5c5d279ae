// Writes docs/reference from the declarations of the built-ins and the errors.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import {
  FUNCTION_GROUPS,
  MEMBERS,
  SERVICES,
  writtenParameters,
  type Example,
  type FunctionDeclaration,
  type Members,
  type Signature,
} from '@odsl/runtime/library';
import { PROBLEM_KINDS } from './problem-kinds.js';

const FOLDER = 'docs/reference';

const fenced = (language: string, text: string): string => `\`\`\`${language}\n${text}\n\`\`\``;

function example([script, output]: Example): string {
  const lines = output.split('\n').map((line) => `//> ${line}`);
  return fenced('odsl', `${script}${lines.length === 1 ? ' ' : '\n'}${lines.join('\n')}`);
}

const OWN = "Not in the vendor's manual.";
const noteIfOwn = ({ isExtension }: { readonly isExtension?: true }): string => (isExtension ? ` _${OWN}_` : '');

function form(name: string, signature: Signature): string {
  const { returns } = signature;
  const shown = writtenParameters(signature).map((parameter) => `${parameter.name}: ${parameter.type.label}`);
  return `- \`${name}(${shown.join(', ')})\` gives ${returns.includes(' ') || returns === 'nothing' ? returns : `\`${returns}\``}${signature.isExtension ? `.${noteIfOwn(signature)}` : ''}`;
}

/** A line for each sentence, with the parameters that it describes in any of the signatures. */
function parameterLines({ signatures }: FunctionDeclaration): string[] {
  const namesBySummary = new Map<string, Set<string>>();
  for (const { name, summary } of signatures.flatMap(writtenParameters))
    namesBySummary.set(summary, (namesBySummary.get(summary) ?? new Set<string>()).add(`\`${name}\``));
  return Array.from(namesBySummary, ([summary, names]) => `- ${[...names].join(', ')}: ${summary}`);
}

function ownWords({ signatures }: FunctionDeclaration): string {
  const types = signatures.flatMap(writtenParameters).map(({ type }) => type);
  const words = new Set(types.flatMap((type) => type.words?.filter((word) => type.isExtension?.(word)) ?? []));
  return words.size > 0 ? `_Not in the vendor's manual: ${[...words].map((word) => `\`"${word}"\``).join(', ')}._` : '';
}

function callable(heading: string, declaration: FunctionDeclaration, note = ''): string[] {
  const forms = declaration.signatures.map((signature) => form(declaration.name, signature));
  const blocks = [
    `### ${heading}`,
    forms.join('\n'),
    declaration.summary + note + noteIfOwn(declaration),
    ownWords(declaration),
    example(declaration.example),
    parameterLines(declaration).join('\n'),
  ];
  return blocks.filter(Boolean);
}

function functionsPage(): string[] {
  const index = FUNCTION_GROUPS.map(
    ({ title, functions }) =>
      `- **${title}**: ${functions.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(', ')}`,
  );
  return [
    'Wherever a date, a duration or a calendar is taken, a string that spells one will do.',
    index.join('\n'),
    ...FUNCTION_GROUPS.flatMap(({ title, functions }) => [
      `## ${title}`,
      ...functions.flatMap((each) => callable(each.name, each)),
    ]),
  ];
}

function typesPage(): string[] {
  // A type whose members are all those of another is described with that one.
  const types = Object.values<Members>(MEMBERS).filter(
    ({ kind, properties, methods }) =>
      properties.length > 0 || (kind !== 'Number' && methods !== MEMBERS.Number.methods),
  );
  return [
    types.map(({ kind }) => `[${kind}](#${kind.toLowerCase()})`).join(', '),
    ...types.flatMap(({ kind, summary, properties, methods, isExtension }) => [
      `## ${kind}`,
      summary + noteIfOwn({ isExtension }),
      ...properties.flatMap((property) => [
        `### ${kind}.${property.name}`,
        `\`${property.type}\`${'set' in property ? ', can be set' : ''}. ${property.summary}${noteIfOwn(property)}`,
        example(property.example),
      ]),
      ...methods.flatMap((method) =>
        callable(
          `${kind}.${method.name}()`,
          method,
          method.changes ? ' It changes its receiver, and gives it back.' : '',
        ),
      ),
    ]),
  ];
}

function servicesPage(): string[] {
  return [...SERVICES.values()].flatMap((service) => [
    `## ${service.name}`,
    service.summary + noteIfOwn(service),
    example(service.example),
  ]);
}

function errorsPage(): string[] {
  return PROBLEM_KINDS.flatMap(({ code, title, example: script }) => [
    `## ${code}`,
    title,
    ...(script ? [fenced('odsl', script)] : []),
  ]);
}

const PAGES: readonly (readonly [file: string, title: string, blocks: string[]])[] = [
  ['functions.md', 'Functions', functionsPage()],
  ['types.md', 'Properties and methods', typesPage()],
  ['services.md', 'Active variables', servicesPage()],
  ['errors.md', 'Error codes', errorsPage()],
];

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
for (const [file, title, blocks] of PAGES) {
  const notice = '<!-- Written by `npm run generate`. Edit the declarations instead. -->';
  writeFileSync(`${FOLDER}/${file}`, `${[notice, `# ${title}`, ...blocks].join('\n\n')}\n`);
}
