import { send } from '../api/client';
import { graphql } from '../api/documents';
import type { ExportFileQueryVariables, FileFormat, UserStatus } from '../generated/graphql';
import { inBackground } from '../shell/notices';

const ExportFile = graphql(`
  query ExportFile($format: FileFormat!, $under: ItemRef, $status: UserStatus) { export(format: $format, under: $under, status: $status) }
`);

const FILE_TYPES: Readonly<Record<FileFormat, readonly [extension: string, mediaType: string]>> = {
  VCARD: ['vcf', 'text/vcard'],
  CSV: ['csv', 'text/csv'],
  XLSX: ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  LDIF: ['ldif', 'text/x-ldif'],
  ARCHIVE: ['txt', 'text/plain'],
  BACKUP: ['jsonl', 'application/jsonl'],
};

/** Saves an export, and returns the warnings on what its format leaves out. */
export async function download(name: string, variables: ExportFileQueryVariables): Promise<string[]> {
  const { data, extensions } = await send(ExportFile, variables);
  const [extension, type] = FILE_TYPES[variables.format];
  const content =
    variables.format === 'XLSX' ? Uint8Array.from(atob(data.export), (char) => char.charCodeAt(0)) : data.export;
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: `${name}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return extensions?.warnings?.map((warning) => (warning as { message?: string }).message ?? String(warning)) ?? [];
}

export function downloadCard(id: string, name: string, status?: UserStatus): Promise<void> {
  return inBackground(() => download(name, { format: 'VCARD', under: { id }, status }));
}
