// Text in a workbook. XML cannot hold control characters, so they are written as `_x000B_` (ECMA-376, ST_Xstring).

export function unescapeText(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

export function escapeText(text: string): string {
  return text
    .replace(/_(?=x[\da-f]{4})|[^\P{Cc}\t\n]|[\ufffe\uffff]/giu, (unit) => `_x${hexOf(unit)}_`)
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function hexOf(unit: string): string {
  return unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
}

/** Gathers the runs of one string. Japanese workbooks add how each word is read, which is no part of it. */
export class RichText {
  private gathered = '';
  private isInText = false;
  private isInReading = false;

  open(element: string): void {
    if (element === 'rPh') this.isInReading = true;
    this.isInText = (element === 't' || element === 'v') && !this.isInReading;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  close(element: string): void {
    if (element === 'rPh') this.isInReading = false;
    this.isInText = false;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return text.includes('_x') ? unescapeText(text) : text;
  }
}
