import stringWidth from 'string-width';
import { printable } from '../text/format.js';

export interface Column {
  title: string;
  align: 'left' | 'right';
}

/** Lays cells out in aligned columns, under their titles. */
export function alignColumns(columns: Column[], rows: string[][]): string[] {
  const cells = [columns.map(({ title }) => title), ...rows].map((row) => row.map(printable));
  const widths = columns.map((_, index) =>
    cells.reduce((most, row) => Math.max(most, stringWidth(row.at(index) ?? '')), 0),
  );
  const pad = (cell: string, index: number): string => {
    const padding = ' '.repeat(widths[index] - stringWidth(cell));
    return columns[index].align === 'left' ? cell + padding : padding + cell;
  };
  return cells.map((row) => row.map(pad).join('  ').trimEnd());
}

export function left(title: string): Column {
  return { title, align: 'left' };
}

export function right(title: string): Column {
  return { title, align: 'right' };
}
