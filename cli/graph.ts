import { Command } from 'commander';

export const graph = new Command('graph');
