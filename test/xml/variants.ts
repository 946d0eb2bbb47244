// One text, saved as different editors save it.
const WINDOWS_1252 = { '€': '\x80', '’': '\x92' };

const declaring = (encoding, text) =>
  text.startsWith('<') ? `<?xml version="1.0" encoding="${encoding}"?>${text}` : text;
const utf16 = (text) => Buffer.from(declaring('UTF-16', text), 'utf16le');
const withMark = (bytes) => Buffer.concat([Buffer.from([0xff, 0xfe]), bytes]);

export const inWindows1252 = (text) =>
  Buffer.from(
    text.replace(/[€’]/g, (each) => WINDOWS_1252[each]),
    'latin1',
  );

export const savedAs = (text) => ({
  'a byte-order mark': `\uFEFF${text}`,
  'UTF-16LE': withMark(utf16(text)),
  'UTF-16BE': withMark(utf16(text)).swap16(),
  'UTF-16 without a mark': utf16(text),
  CRLF: text.replaceAll('\n', '\r\n'),
  CR: text.replaceAll('\n', '\r'),
});

export const xmlSavedAs = (text) => ({
  ...savedAs(text),
  'a declared code page': inWindows1252(declaring('windows-1252', text)),
  'UTF-8 that claims to be UTF-16': declaring('utf-16', text),
  'a blank line first': `\n${declaring('UTF-8', text)}`,
  comments: text.replaceAll('>\n', '><!-- <instance component="Not"/> -->\n'),
  'upper case': text.replace(/<\/?\w+| [\w-]+=|"(true|int|list|bind)"/g, (each) =>
    each.toUpperCase(),
  ),
  'single quotes': text.replaceAll('"', "'"),
  'another root': text.replaceAll('ipojo>', 'components>'),
  'a namespace and a schema': text.replace(
    '<ipojo>',
    '<ipojo xmlns="org.apache.felix.ipojo" xmlns:xsi="urn:xsi" xsi:schemaLocation="org.apache.felix.ipojo core.xsd">',
  ),
  'a prefix': text.replace(/<\/?/g, '$&i:').replace('>', ' xmlns:i="org.apache.felix.iPOJO">'),
  'a document type': `<!DOCTYPE ipojo SYSTEM "absent.dtd">${text}`,
});
