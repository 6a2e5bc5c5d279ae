import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnosticsOf, errorsOf } from '../support/checking.js';
import { casesOf, examplesOf, filesIn } from '../support/corpus.js';
import { execute } from '../support/execute.js';

const one = <Item>(...items: Item[]) => fc.constantFrom(...items);
const text = (strings: TemplateStringsArray, ...parts: fc.Arbitrary<string | number>[]) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const day = text`"2024-01-0${fc.integer({ min: 1, max: 9 })}"`;
const calendar = one('"DAILY"', '"BUSINESS"', '"#HENG"', '"WEEKLY"', '"MONTHLY"', '"HOURLY"', '"SPARSE"');
const variable = one('a', 'b', 'c', '#d');

const { expression, block } = fc.letrec<Record<string, string>>((tie) => {
  const any = fc.oneof(
    { maxDepth: 2 },
    fc.oneof(variable, variable, day, one('1', '2.5', '"x"', 'null', 'true', '1D', '[]', '{}')),
    tie('expression'),
  );
  const place = fc.oneof(
    variable,
    variable,
    text`${variable}.${one('p', 'q', 'p.q', 'units', 'value')}`,
    text`${variable}[${fc.oneof(day, one('0', '"p"'))}]`,
  );
  const condition = fc.oneof(
    one('flip()', 'flip()', 'true', 'false'),
    variable,
    text`typeOf(${variable}) ${one('==', '!=')} ${one('"TimeSeries"', '"Scalar"', '"List"', '"Date"', '"Object"')}${one('', '', ' and flip()', ' or flip()')}`,
    text`${variable} ${one('==', '!=')} null`,
    text`${one('', 'not ')}${place}.isMissing()`,
  );
  const inner = fc.oneof({ maxDepth: 2, depthIdentifier: 'block' }, tie('simple'), tie('block'));
  return {
    expression: fc.oneof(
      ...[
        variable,
        place,
        text`TimeSeries(${fc.oneof(calendar, variable)})`,
        text`TimeSeries(${day}, ${calendar}, ${any})`,
      ],
      ...[
        text`Date(${fc.oneof(day, variable)})`,
        fc.constant('BusinessCalendar()'),
        text`(${any} ${one('+', '-', '*', '<', '==', 'or')} ${any})`,
      ],
      ...[
        text`[${any}, ${any}]`,
        text`{p: ${any}}`,
        text`(${condition} ? ${any} : ${any})`,
        text`${one('f', 'g', 'abs', 'clone', 'String', 'csum')}(${any})`,
      ],
      ...[
        text`scale(${variable}, ${calendar})`,
        text`fill(${variable}, ${fc.oneof(variable, one('"remove"', '"forward"'))})`,
      ],
      text`${variable}.${one('size', 'calendar', 'start', 'values', 'year', 'last(1)', 'next()', 'get(0)', 'end', 'observations', 'time', 'value')}`,
      text`(find ${fc.oneof(variable, text`[{p: ${any}}, {q: 1}]`, fc.constant('${object}'))} where ${one('p != 0', 'q = 1', 'r = null')}${one('', ' project p')})${one('', '[0]', '[0].p')}`,
      text`${one('${data:"A:p"}', '${data:"B:p"}', '${object:"A"}', '${object:"A"}.p', '${object:"B"}.q', '${json:"[{p: 1}, {p: 2, q: []}]"}', '${json:"[{p: 1}]"}[0].p')}`,
    ),
    simple: fc.oneof(
      { weight: 6, arbitrary: text`${variable} = ${tie('expression')}` },
      { weight: 2, arbitrary: text`${place} = ${any}` },
      { weight: 3, arbitrary: text`${place}.add(${fc.oneof(day, variable)}, 1)` },
      {
        weight: 2,
        arbitrary: text`${place}.${one('add(a)', 'addAll(b)', 'remove(0)', 'addRule("Every Monday")', 'set(0, c)')}`,
      },
      {
        weight: 2,
        arbitrary: text`save {id: ${fc.oneof(one('"A"', '"B"'), variable)}, ${one('p', 'q')}: ${any}}${one('', '', ' replace')}`,
      },
      {
        weight: 1,
        arbitrary: text`${variable} = aggregate [{p: 1, q: "x"}]\n${one('match p > 0', 'group _id=q, p=sum(p)', 'project q', 'addFields p=q')}\nend`,
      },
      { weight: 1, arbitrary: fc.oneof(text`${one('f', 'g')}(${place})`, text`if ${condition}\nreturn ${any}\nend`) },
    ),
    block: fc
      .array(
        fc.oneof(
          { weight: 4, arbitrary: tie('simple') },
          { weight: 1, arbitrary: text`if ${condition}\n${inner}\nelse\n${inner}\nend` },
          {
            weight: 1,
            arbitrary: fc.oneof(
              text`for ${variable} in ${any}\n${inner}\nnext`,
              text`for i = 1 to 2\n${inner}\nnext`,
              text`for ${variable} in [${day}, ${day}]\nfor k in [1, 2]\nif ${condition}\n${inner}\nend\nnext\nnext`,
              text`for i = 1 to 20\nif ${condition}\nlate = ${one('late + 1', 'late ? late : 1', 'i')}\nend\n${inner}\nnext`,
              text`for ${variable} in [{p: ${any}}, {p: ${any}, q: 1}]\nfor i = 1 to 3\n${inner}\nnext\n${inner}\nnext`,
              text`for ${variable} in TimeSeries(${day}, "DAILY", [1, 2, 3])\nif ${condition}\n${one('continue', 'break', 'late = 1')}\nend\n${inner}\nnext`,
              text`while flip()\n${inner}\nend`,
            ),
          },
        ),
        { minLength: 1, maxLength: 4 },
      )
      .map((lines) => lines.join('\n')),
  };
});

const script = text`a = ${expression}
b = TimeSeries(${calendar})
c = ${one('[b]', '{p: b}', 'BusinessCalendar()', 'Date("2024-01-05")')}
#d = ${day}
${block}
${block}
function f(byref a)
${block}
end
function g(b)
${block}
g = ${expression}
end`;

/** The checker cannot tell which way it goes, and the test can make it go either. */
const flipping = (turns: number) =>
  `function flip()\n#turn = #turn ? #turn + 1 : ${turns}\nreturn mod(#turn + 0 * random(), 3) > 0\nend\n`;

/** Blanks the lines that fail, one by one, until the script runs to its end. */
function mended(lines: string[]): string[] | undefined {
  for (let round = 0; round < 30; round++) {
    const { error } = execute(lines.join('\n'));
    if (!error) return lines;
    const line = lines[error.line - 1];
    if (error.code < 2000 || line.includes('#turn') || line.includes('aggregate')) return undefined;
    lines[error.line - 1] = line.startsWith('for') ? 'for i = 1 to 1' : line.startsWith('if') ? 'if flip()' : '';
  }
  return undefined;
}

test('no error is found on a line that runs', () => {
  let tried = 0;
  const property = fc.property(script, fc.nat(2), (generated, turns) => {
    const lines = mended((flipping(turns) + generated).split('\n'));
    fc.pre(lines !== undefined);
    tried++;
    // The script runs to its end, so a line with an error must not be one that it reaches.
    for (const { line, text } of errorsOf(lines.join('\n'))) {
      const { output } = execute(lines.with(line - 1, `print "reached"\n${lines[line - 1]}`).join('\n'));
      expect(output, `Line ${line}: ${text}\n${lines.join('\n')}`).not.toContain('reached');
    }
  });
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! * 3, endOnFailure: true });
  expect(tried).toBeGreaterThan(100);
});

test('every misalignment in straight-line code is found, in the words of the runtime', () => {
  const [series, days, dates] = [
    one('s', 't', 'o.p', 'list[0]'),
    fc.oneof(calendar, fc.constant('cal')),
    fc.oneof(day, one('d', 'd + 1', 'd.next()', 'd + 12h')),
  ];
  const step = fc.oneof(
    ...[
      text`${series} = TimeSeries(${days})`,
      text`${series} = ${series}${one('', ' * 2', '.last(2)', '[-1]')}`,
      text`${series} = scale(${series}, ${days})`,
    ],
    ...[
      text`${series} = ${one('abs', 'diff', 'same')}(${series})`,
      text`cal.addRule("Every ${one('Monday', 'Tuesday')}")`,
      text`d = Date(${dates})`,
    ],
    ...[
      text`${series}.add(${dates}, random())`,
      text`${series}[${dates}] = 1`,
      text`${series} = TimeSeries(${dates}, ${days}, 1)`,
    ],
  );
  const start =
    'function same(x)\nreturn x\nend\ncal = BusinessCalendar()\nd = Date("2024-01-04")\ns = TimeSeries(cal)\nt = s\no = {p: s}\nlist = [s]\n';
  let found = 0;
  const property = fc.property(fc.array(step, { minLength: 4, maxLength: 12 }), (steps) => {
    const text = start + steps.join('\n');
    const [{ error }, [first]] = [execute(text), errorsOf(text)];
    found += Number(error?.code === 9001);
    expect(first && [first.code, first.line, first.text]).toEqual(error && [error.code, error.line, error.text]);
  });
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! * 2 });
  expect(found).toBeGreaterThan(50);
});

const samples = [
  ...['test/checker', 'test/scripts']
    .flatMap((folder) => filesIn(folder, '.odsl'))
    .flatMap(({ text }) => casesOf(text).map(({ script }) => script)),
  ...filesIn('packages/syntax/test', '.odsl').flatMap(({ text }) => text.split('\n\n')),
  ...filesIn('docs', '.md').flatMap(({ text }) => examplesOf(text)),
].map((each) => each.replace(/\/\/.*/g, '').match(/\w+|\$\{|"[^"\n]*"|[^]/g) ?? []);

test('the checker survives scripts whose words are cut, moved and mixed', () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.oneof(fc.nat(3), fc.constant(1000)),
    fc.array(fc.constantFrom(...new Set(samples.flat())), { maxLength: 2 }),
  );
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    fc.boolean(),
    (sample, edits, withNotes) => {
      const words = [...sample];
      for (const [at, cut, added] of edits)
        words.splice(at % (words.length + 1), cut, ...added.map((word) => ` ${word} `));
      const text = words.join('');
      expect(() => diagnosticsOf(text, { withNotes }), text).not.toThrow();
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! * 10, endOnFailure: true });
});
