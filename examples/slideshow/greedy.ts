import type { SolveContext } from 'ratchet-opt';
import { type Album, type Answer, answerOf } from './album.js';

/** What a point of interest is worth, in tags used up. A lower value keeps more tags for later slides. */
const TAGS_PER_POINT = 4;

// The kinds of tag. A sum of them holds two counts: FRESH in its low byte, and COMMON in the next.
const TAKEN = 0; // in the slide being built
const FRESH = 1; // in neither that slide nor the previous one
const COMMON = 256; // in the previous slide only

/** Builds the show photo by photo, taking the best of `width` unused photos each time. */
export const greedy = (width: number) => (album: Album, context: SolveContext<Answer>) => {
  const { tags, tagCount, verticals } = album;
  const sizes = Uint8Array.from(tags, (own) => own.length);
  const kinds = new Int32Array(tagCount).fill(FRESH);
  // The photos that may come next, those of them that have each tag, and the sum of each one's kinds.
  const candidates: number[] = [];
  const holders = Array.from(kinds, (): number[] => []);
  const sums = new Int32Array(tags.length);
  const listsOf = (photo: number) => [candidates, ...tags[photo].map((tag) => holders[tag])];

  function add(photo: number): void {
    for (const list of listsOf(photo)) list.push(photo);
    for (const tag of tags[photo]) sums[photo] += kinds[tag];
  }

  function setKind(tag: number, kind: number): void {
    const [photos, change] = [holders[tag], kind - kinds[tag]];
    for (let at = 0; at < photos.length; at++) sums[photos[at]] += change;
    kinds[tag] = kind;
  }

  /** Takes the best candidate, for a slide whose tags so far sum to `slideSum`. */
  function take(previousSize: number, slideSum: number, endsSlide: boolean): number {
    let [best, bestWorth] = [-1, -Infinity];
    for (let at = 0; at < candidates.length; at++) {
      const photo = candidates[at];
      const sum = slideSum + sums[photo];
      const common = sum >> 8;
      if (TAGS_PER_POINT * common - sizes[photo] <= bestWorth) continue; // most photos share too little
      const fresh = endsSlide ? sum & 255 : common; // a second photo can still bring fresh tags
      const worth = TAGS_PER_POINT * Math.min(common, fresh, previousSize - common) - sizes[photo];
      if (worth > bestWorth) [best, bestWorth] = [photo, worth];
    }
    for (const list of listsOf(best)) list.splice(list.indexOf(best), 1);
    return best;
  }

  // Horizontal photos with many tags are the hardest to match, so they become candidates first.
  const horizontals = [...album.horizontals].sort((one, other) => sizes[one] - sizes[other]);
  const slides: number[][] = [];
  let previous = new Set<number>();
  for (const pool of [horizontals, [...verticals]]) {
    const length = pool === horizontals ? 1 : 2;
    pool.splice(-width).forEach(add);
    while (candidates.length >= length) {
      if (!context.hasTime()) return undefined;
      const slide = [take(previous.size, 0, length === 1)];
      if (length === 2) {
        const slideSum = sums[slide[0]];
        for (const tag of tags[slide[0]]) setKind(tag, TAKEN);
        slide.push(take(previous.size, slideSum, true));
      }
      const shown = new Set(slide.flatMap((photo) => tags[photo]));
      for (const tag of previous) if (!shown.has(tag)) setKind(tag, FRESH);
      for (const tag of shown) setKind(tag, COMMON);
      previous = shown;
      slides.push(slide);
      pool.splice(-length).forEach(add);
    }
  }
  return answerOf(album, slides);
};
