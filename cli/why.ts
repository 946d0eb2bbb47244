import { Command } from 'commander';

export const why = new Command('why');
