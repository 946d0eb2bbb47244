import type { Log } from './services.js';

/** Stands in for a real log. */
export class MemoryLog implements Log {
  private readonly lines: string[] = [];

  write(line: string) {
    this.lines.push(line);
  }

  lineCount() {
    return this.lines.length;
  }

  isEnabled() {
    return true;
  }

  lastLine() {
    return this.lines.at(-1) ?? null;
  }
}

export class NoServiceError extends Error {}

export class UpdateInProgressError extends Error {}
