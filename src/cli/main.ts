#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { printable, RolebookError } from '../model/errors.js';
import {
  exportCommand,
  historyCommand,
  importCommand,
  schemaCommand,
  serveCommand,
  tokenCommand,
  undoCommand,
} from './options/commands.js';

const { version } = createRequire(import.meta.url)('../../package.json');

const program = new Command('rolebook')
  .description('A people directory served over GraphQL.')
  .version(version)
  .addCommand(serveCommand())
  .addCommand(importCommand())
  .addCommand(exportCommand())
  .addCommand(tokenCommand())
  .addCommand(undoCommand())
  .addCommand(historyCommand())
  .addCommand(schemaCommand());

try {
  await program.parseAsync();
} catch (error) {
  // What the system or the database refused needs no stack trace. Anything else is our fault, and keeps it.
  if (!(error instanceof RolebookError || (error instanceof Error && 'code' in error))) throw error;
  console.error(`rolebook: ${printable(error.message)}`);
  process.exitCode = 1;
}
