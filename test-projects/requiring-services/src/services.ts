export interface Hello {
  getMessage(): string;
}

export interface Log {
  write(line: string): void;
  lineCount(): number;
  isEnabled(): boolean;
  lastLine(): string | null;
}

export interface Dictionary {
  has(word: string): boolean;
}

export interface Authentication {
  accepts(token: string): boolean;
}
