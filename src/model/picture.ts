/** A chart as plain data, for the report page to draw. */
export interface Picture {
  title: string;
  x: Axis;
  y: Axis;
  /** Both axes have the same scale. */
  isMap?: boolean;
  /** From the bottom up. */
  layers: Layer[];
}

export interface Axis {
  label: string;
  isLogarithmic?: boolean;
  /** A logarithmic axis then turns linear below its least other value, so as to show 0. */
  hasZero?: boolean;
  /** For an axis of choices: what 0, 1 and so on stand for. */
  names?: string[];
}

export interface Layer {
  /** For the legend. */
  name: string;
  mark: 'line' | 'steps' | 'dashes' | 'dots' | 'crosses';
  /** `order` shades from the first point to the last. */
  tone: 'main' | 'accent' | 'faint' | 'order';
  points: Point[];
}

export interface Point {
  x: number;
  y: number;
  /** From 0 to 1. */
  size?: number;
  /** Shown under the pointer. */
  tip?: string;
}
