import { readdirSync } from 'node:fs';
import type { Command } from './command.js';

export const commandNames = (): string[] =>
  readdirSync(new URL('commands', import.meta.url))
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length))
    .sort();

export const loadCommand = async (name: string): Promise<Command> => (await import(`./commands/${name}.js`)).command;
