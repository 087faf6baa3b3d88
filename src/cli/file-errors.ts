import { badInput } from '../model/errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'there is no permission',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

/** Turns an error of the file system into a plain message. Any other error is returned as it is. */
export function fileError(verb: 'read' | 'write', path: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return badInput(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
}
