import { Command } from 'commander';

export const init = new Command('init');
