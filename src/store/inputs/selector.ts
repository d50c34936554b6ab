import { UserError } from '../../base/errors.js';
import { quote } from '../../base/text/format.js';
import type { Registry } from '../../tasks/registry.js';

/** `TASK`, `TASK/NAME` or `TASK/NAME#TEST`. */
export class Selector {
  private readonly task: string;
  private readonly name: string | undefined;
  private readonly test: number | undefined;

  constructor(
    readonly text: string,
    registry: Registry,
  ) {
    const parts: (string | undefined)[] | null = /^([^/#]+)(?:\/(?:(.+?)(?:#(\d+))?)?)?$/s.exec(
      text.normalize(),
    );
    if (!parts?.[1])
      throw new UserError(`${quote(text)} is not a selector: write TASK, TASK/NAME or TASK/NAME#TEST`);
    this.task = parts[1];
    this.name = parts[2];
    this.test = parts[3] === undefined ? undefined : Number(parts[3]);
    if (!registry.names.includes(this.task)) throw new UserError(registry.unknown(this.task));
  }

  coversInput(task: string, name: string): boolean {
    return (
      task === this.task &&
      (this.name === undefined || this.name === name.normalize() || this.isWholeName(name))
    );
  }

  coversTest(task: string, name: string, test: number): boolean {
    return (
      this.coversInput(task, name) &&
      (this.test === undefined || this.test === test || this.isWholeName(name))
    );
  }

  /** An input's own name may end in `#2`. */
  private isWholeName(name: string): boolean {
    return this.text.normalize() === `${this.task}/${name}`.normalize();
  }
}
