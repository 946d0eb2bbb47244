import { Command } from 'commander';

export const inspect = new Command('inspect');
