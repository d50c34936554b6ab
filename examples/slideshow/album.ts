import type { NumberReader, Reader } from 'ratchet-opt';

export type Album = ReturnType<typeof readInput>;
/** The slides that are shown, as one list, and the order that pairs the vertical photos. */
export type Answer = { show: number[][]; pairing: Int32Array };

export function readInput(reader: NumberReader) {
  const tagNumbers = new Map<string, number>();
  const numberOf = (tag: string) => tagNumbers.get(tag) ?? tagNumbers.set(tag, tagNumbers.size).size - 1;
  const [horizontals, verticals]: number[][] = [[], []];
  const tags = Array.from({ length: reader.integer('the number of photos', 1, 1e5) }, (_, photo) => {
    (reader.word('H or V') === 'V' ? verticals : horizontals).push(photo);
    const length = reader.integer('the number of tags', 1, 100);
    return Array.from({ length }, () => numberOf(reader.word('a tag')));
  });
  return { horizontals, verticals, tags, tagCount: tagNumbers.size };
}

/** The horizontal photos are the first slides. Each later slide has the next two places of the pairing. */
export function photosOf({ horizontals, verticals }: Album, pairing: Reader, slide: number): number[] {
  const place = 2 * (slide - horizontals.length);
  return place < 0 ? [horizontals[slide]] : [verticals[pairing(place)], verticals[pairing(place + 1)]];
}

/** The opposite of `photosOf`, for a whole show. Vertical photos that are not shown are paired last. */
export function answerOf({ horizontals, verticals }: Album, slides: number[][]): Answer {
  const numbers: number[] = [];
  for (const kind of [horizontals, verticals]) kind.forEach((photo, number) => (numbers[photo] = number));
  let next = horizontals.length;
  const show = slides.map((slide) => (slide.length === 1 ? numbers[slide[0]] : next++));
  const paired = new Set([...slides.filter((slide) => slide.length === 2).flat(), ...verticals]);
  return { show: [show], pairing: Int32Array.from(paired, (photo) => numbers[photo]) };
}

export function readAnswer(album: Album, reader: NumberReader): Answer {
  const [verticals, shown] = [new Set(album.verticals), new Set<number>()];
  const slides = Array.from({ length: reader.integer('the number of slides', 0, album.tags.length) }, () => {
    const slide = reader.line('a slide').integers('a photo', 0, album.tags.length - 1);
    const kinds = slide.map((photo) => (verticals.has(photo) ? 'V' : 'H')).join('');
    if (kinds !== 'H' && kinds !== 'VV') reader.fail(`[${slide}] is no slide`);
    for (const photo of slide) {
      if (shown.has(photo)) reader.fail(`photo ${photo} comes twice`);
      shown.add(photo);
    }
    return slide;
  });
  return answerOf(album, slides);
}

export function writeAnswer(album: Album, { show: [slides], pairing }: Answer): string {
  const lines = slides.map((slide) => photosOf(album, (place) => pairing[place], slide).join(' '));
  return `${[lines.length, ...lines].join('\n')}\n`;
}

/** Makes the function that gives two slides' interest. The search spends most of its time there. */
export function interestIn({ tags, tagCount }: Album) {
  // One flat array is twice as quick to read as an array for each photo.
  const allTags = Int32Array.from(tags.flat());
  const starts = new Int32Array(tags.length + 1);
  tags.forEach((own, photo) => (starts[photo + 1] = starts[photo] + own.length));
  // Each call marks tags with new numbers, so that nothing has to be cleared.
  const marks = new Float64Array(tagCount);
  let lastMark = 0;
  return (left: number[], right: number[]): number => {
    const [inLeft, inRight] = [++lastMark, ++lastMark];
    let [leftCount, common, rightOnly] = [0, 0, 0];
    for (const photo of left)
      for (let at = starts[photo]; at < starts[photo + 1]; at++) {
        leftCount += Number(marks[allTags[at]] !== inLeft);
        marks[allTags[at]] = inLeft;
      }
    for (const photo of right)
      for (let at = starts[photo]; at < starts[photo + 1]; at++) {
        common += Number(marks[allTags[at]] === inLeft);
        rightOnly += Number(marks[allTags[at]] < inLeft);
        marks[allTags[at]] = inRight;
      }
    return Math.min(leftCount - common, common, rightOnly);
  };
}
