import { InputError, optionName, UsageError } from '../../errors.js';
import { counted } from '../../io/numbers.js';

/** One file of reads, or two of mates. */
export interface GroupedInput {
  readonly names: readonly string[];
  /** The `@RG` lines of SAM or BAM. */
  readonly readGroups: readonly string[];
}

/** Which groups one input's reads belong to. */
export interface InputGroups {
  /** The input's first file, for messages. */
  readonly file: string;
  /** The IDs that a record may keep in its `RG`. */
  readonly own: readonly string[];
  /** The ID of any other record, unless there are several that it could be. */
  readonly usual: string | undefined;
}

export interface ReadGroups {
  /** For the header. */
  readonly lines: readonly string[];
  readonly inputs: readonly InputGroups[];
}

const EXAMPLE: string = String.raw`'@RG\tID:lane1\tSM:sample\tPL:ILLUMINA'`;

function idOf(line: string): string | undefined {
  return /\tID:([^\t]+)/.exec(line)?.[1];
}

function faultOf(line: string): string | undefined {
  const [first, ...fields] = line.split('\t');
  if (first !== '@RG') return String.raw`does not begin with @RG\t`;
  // Only a description may go beyond ASCII.
  const odd = fields.find((field) => !/^[A-Za-z][A-Za-z0-9]:[ -~]+$|^DS:\P{Cc}+$/u.test(field));
  if (odd !== undefined)
    return `has the field ${JSON.stringify(odd)}, which is not a tag, a colon and a value in ASCII`;
  const tags = fields.map((field) => field.slice(0, 2));
  const twice = tags.find((tag, i) => tags.indexOf(tag) < i);
  if (twice) return `has ${twice} twice`;
  return idOf(line) === undefined ? 'has no ID' : undefined;
}

/** As for bwa, `\t` stands for a tab and `\\` for a backslash. */
export function parseReadGroup(given: string): string {
  const line = given.replace(/\\([t\\])/g, (_, escaped) => (escaped === 't' ? '\t' : '\\')).trimEnd();
  const fault = faultOf(line);
  if (fault) throw new UsageError(`${optionName('readGroup')} ${fault}; it takes a line such as ${EXAMPLE}`);
  return line;
}

/** The same for every input, so that the records do not depend on a file's name. Short paired reads are nearly all Illumina's. */
function defaultGroup(isPaired: boolean): string {
  return `@RG\tID:default\tSM:sample\tPL:${isPaired ? 'ILLUMINA' : 'OTHER'}`;
}

/** The `given` lines replace the inputs' own. There may be none, one for all, or one for each input. */
export function assignReadGroups(
  given: readonly string[],
  inputs: readonly GroupedInput[],
  isPaired: boolean,
): ReadGroups {
  const option = optionName('readGroup');
  if (given.length > 1 && given.length !== inputs.length) {
    const count = isPaired ? counted(inputs.length, 'pair of files', 'pairs of files') : counted(inputs.length, 'file');
    throw new UsageError(`${option} is given ${given.length} times for ${count}; give it once, or once for each`);
  }
  const lineOfId = new Map<string, string>();
  const assigned = inputs.map(({ names: [file], readGroups }, input): InputGroups => {
    const own = given.length > 0 ? [] : readGroups.filter((line) => idOf(line) !== undefined);
    const lines = own.length > 0 ? own : [given[input] ?? given[0] ?? defaultGroup(isPaired)];
    const ids = lines.map((line) => {
      const id = idOf(line) as string;
      if ((lineOfId.get(id) ?? line) === line) return (lineOfId.set(id, line), id);
      const clash = `two different read groups have the ID ${JSON.stringify(id)}`;
      if (given.length > 0) throw new UsageError(`${clash}; give each ${option} an ID of its own`);
      throw new InputError(`${clash}, one of them in this file; name the groups anew with ${option}`, file);
    });
    return { file, own: own.length > 0 ? ids : [], usual: ids.length === 1 ? ids[0] : undefined };
  });
  return { lines: [...lineOfId.values()], inputs: assigned };
}
