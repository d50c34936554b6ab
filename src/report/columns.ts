import stringWidth from 'string-width';
import { printable } from '../base/text/format.js';
import { type Cell, textOf, type Tone, toneOf } from './cells.js';

export interface Column {
  title: string;
  align: 'left' | 'right';
}

/** What the terminal or file that gets the text can show. */
export interface Screen {
  width: number;
  hasColour: boolean;
}

const ANSI_CODES: Record<Tone, number> = { good: 32, bad: 31, doubtful: 33, faint: 2, strong: 1 };
const SHORTEST_NAME = 12;

export function left(title: string): Column {
  return { title, align: 'left' };
}

export function right(title: string): Column {
  return { title, align: 'right' };
}

function paint(text: string, tone: Tone | undefined, { hasColour }: Screen): string {
  return hasColour && tone && text !== '' ? `\x1b[${ANSI_CODES[tone]}m${text}\x1b[0m` : text;
}

/** Cuts out the middle, since names tend to differ at their ends. */
function shorten(text: string, width: number): string {
  const letters = Array.from(text);
  let short = text;
  for (let kept = Math.min(letters.length, width) - 1; stringWidth(short) > width; kept--) {
    short = [...letters.slice(0, kept >> 1), '…', ...letters.slice(letters.length - kept + (kept >> 1))].join(
      '',
    );
  }
  return short;
}

/**
 * Lays cells out under their titles, without the columns that are empty. A table that is too wide closes up,
 * and then shortens the names in its first column.
 */
export function alignColumns(columns: Column[], rows: Cell[][], screen: Screen): string[] {
  const titles = columns.map(({ title }): Cell => ({ text: title, tone: 'strong' }));
  const textAt = (row: Cell[], index: number): string => printable(textOf(row.at(index) ?? ''));
  const shown = [...columns.keys()].filter((index) => rows.some((row) => textAt(row, index) !== ''));
  const lines = [titles, ...rows];
  const widths = columns.map((_, index) =>
    lines.reduce((most, row) => Math.max(most, stringWidth(textAt(row, index))), 0),
  );
  const excessWith = (gutter: number): number =>
    shown.reduce((sum, index) => sum + widths[index] + gutter, -gutter) - screen.width;
  const gutter = excessWith(2) > 0 ? 1 : 2;
  widths[0] = Math.min(widths[0], Math.max(widths[0] - excessWith(gutter), SHORTEST_NAME));

  const pad = (row: Cell[], index: number): string => {
    const text = shorten(textAt(row, index), widths[index]);
    const padding = ' '.repeat(widths[index] - stringWidth(text));
    const painted = paint(text, toneOf(row.at(index) ?? ''), screen);
    return columns[index].align === 'left' ? painted + padding : padding + painted;
  };
  return lines.map((row) =>
    shown
      .map((index) => pad(row, index))
      .join(' '.repeat(gutter))
      .trimEnd(),
  );
}

/** Joins blocks of lines, with a blank line between each two. */
export function paragraphs(...blocks: string[][]): string {
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
