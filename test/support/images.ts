const image = (start) => Buffer.concat([Buffer.from(start, 'latin1'), Buffer.from('and the rest of the file')]);

/** Only the first bytes are those of a real file. */
export const IMAGES = {
  'image/jpeg': image('\xff\xd8\xff\xe0'),
  'image/png': image('\x89PNG\r\n\x1a\n'),
  'image/webp': image('RIFF\x10\0\0\0WEBPVP8 '),
  'image/gif': image('GIF89a'),
};
export const PNG = IMAGES['image/png'].toString('base64');
export const GIF = IMAGES['image/gif'].toString('base64');
