import { InputError } from '../errors.js';
import { isBlank, opensComment, type Input } from '../io/input.js';
import { forEachLine, type Line } from '../io/lines.js';

export const FASTA_HEADER: number = 0x3e;

export interface FastaVisitor {
  /** Begins a record. `name` is the header's first word, maybe empty, and is valid only during the call. */
  header(name: Buffer, number: number, line: Line): void;
  /** One line of the record's sequence, unchecked. */
  sequence(line: Line): void;
}

/** Streams a FASTA file line by line, for references and alignments. */
export async function scanFasta(input: Input, visitor: FastaVisitor): Promise<void> {
  let inRecord = false;
  await forEachLine(input, (line) => {
    const { bytes, start, end } = line;
    if (bytes[start] === FASTA_HEADER) {
      let nameStart = start + 1;
      while (nameStart < end && isBlank(bytes[nameStart])) nameStart++;
      let nameEnd = nameStart;
      while (nameEnd < end && !isBlank(bytes[nameEnd])) nameEnd++;
      inRecord = true;
      visitor.header(bytes.subarray(nameStart, nameEnd), line.number, line);
    } else if (!opensComment(bytes[start])) {
      if (!inRecord) throw new InputError('a FASTA file must begin with a ">" header line', input.name, line.number);
      visitor.sequence(line);
    }
  });
}
