import { type ReactNode, useEffect, useState } from 'react';
import { write } from './client';
import { graphql } from './generated';
import { Icon } from './icon';
import { type Notice, useReport } from './notices';

const Import = graphql(`
  mutation Import($base64: String!) {
    importFile(input: { content: { base64: $base64 } }) {
      created updated unchanged transaction
      warnings { line message }
    }
  }
`);

/** Sends the file's bytes, so that Rolebook can work out its format and encoding. */
async function upload(file: File): Promise<Notice> {
  const dataUrl = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
  const { importFile: done } = await write(Import, { base64: dataUrl.split(',')[1] ?? '' });
  return {
    text: `Imported ${file.name}: ${done?.created} new, ${done?.updated} updated, ${done?.unchanged} unchanged.`,
    details: done?.warnings.map(({ line, message }) => (line ? `Line ${line}: ${message}` : message)),
    transaction: done?.transaction,
  };
}

export function ImportFile(): ReactNode {
  const report = useReport();
  const [dragging, setDragging] = useState(false);

  function take(files: FileList | null | undefined): void {
    const [file, another] = files ?? [];
    if (!file) return;
    report({ text: another ? 'Drop one file at a time.' : `Importing ${file.name}…` });
    if (!another) report(upload(file));
  }

  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      if (event.type === 'drop') take(event.dataTransfer.files);
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => {
      for (const type of types) removeEventListener(type, onDrag);
    };
  });

  return (
    <label className="import writes" data-dragging={dragging}>
      <Icon name="upload" /> Import
      <small>Drop a vCard, CSV or LDIF file anywhere</small>
      <input
        type="file"
        onChange={({ target }) => {
          take(target.files);
          target.value = '';
        }}
      />
    </label>
  );
}
