import { execute } from './execute.js';

/** Runs stages on a list of records, and gives the results as JSON has them, or else the error's text. */
export function aggregated(records: string, stages: string, before = '') {
  const { output, error } = execute(
    `set precision 12\n${before}\nr = aggregate ${records}\n${stages}\nend\nprint json({r: r})`,
  );
  if (error) return error.text;
  // An object that is held by another is written with its name there as its _id.
  const tidy = (name: string, value: { _id?: unknown } | null) => {
    if (value?._id === name) delete value._id;
    return value;
  };
  return JSON.parse(output, tidy).r;
}
