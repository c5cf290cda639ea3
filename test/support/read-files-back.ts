import { FileTally } from '../../src/engine/pipeline/file-tally.js';
import { ReadFiles } from '../../src/engine/pipeline/read-files.js';
import { runLoad } from '../../src/formats/reads/loads.js';
import { ReadParser } from '../../src/formats/reads/read-parser.js';

const textOfView = ({ buffer, byteOffset }, from, to) => Buffer.from(buffer, byteOffset + from, to - from).toString();

/** All that a job can learn of a batch's reads. */
function describeReads({ count, text, names, starts, mates, records, input }) {
  return Array.from({ length: count }, (_, read) => {
    records.moveTo(read);
    const length = starts[read + 1] - starts[read];
    return {
      input,
      name: Buffer.from(text.subarray(names[2 * read], names[2 * read + 1])).toString(),
      mate: mates?.[read] ?? 0,
      sequence: textOfView(records.letters, records.lettersAt, records.lettersAt + length),
      quality: records.qualities && textOfView(records.qualities, records.qualitiesAt, records.qualitiesAt + length),
      comment: textOfView(records.comment, records.commentStart, records.commentEnd),
      tags: textOfView(records.tags, records.tagsStart, records.tagsEnd),
    };
  });
}

/** The reads of several sources as a job gets them, with no threads. `before` is given the files first. */
export async function readFilesBack(sources, { size = 1 << 18, pairing = 'paired', before, ...parsing } = {}) {
  const [reads, warnings] = [[], []];
  const warn = (message) => warnings.push(message);
  const files = new ReadFiles(sources, warn, { pairing });
  const loader = { spaces: files.spaces, depth: 3, load: async (load) => runLoad(load) };
  const parser = new ReadParser({ paired: pairing === 'paired', keepsRecords: true, ...parsing });
  let tally;
  try {
    await files.check();
    const seen = await before?.(files);
    for (let input; (input = await files.next()); tally.finish()) {
      tally = new FileTally(input.names[0], warn, input.names[1]);
      for (let text; !text?.isLast; text.spaces.forEach((space) => space.release())) {
        text = await input.next(loader, size);
        reads.push(...describeReads(parser.parseText(text.reads, input.number)));
        tally.add(parser.tally());
      }
    }
    return { reads, warnings, seen };
  } catch (error) {
    throw tally?.place(error) ?? error;
  } finally {
    files.close();
  }
}
