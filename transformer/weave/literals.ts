/** Data as JavaScript source. Users' text stays text, whatever it holds. */

const LINE_WIDTH = 90;

export function stringLiteral(text: string): string {
  // `</script>` and line separators are safe in a module, but not in every file that it ends up in.
  return JSON.stringify(text).replace(
    /<(?=[/!])|[\u2028\u2029]/g,
    (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const isIdentifier = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

export function propertyKey(name: string): string {
  // Written plainly, this one key would set the literal's prototype.
  if (name === '__proto__') return '["__proto__"]';
  return isIdentifier(name) ? name : stringLiteral(name);
}

export function literal(value: unknown, indent = ''): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => literal(item, inner))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : `${propertyKey(key)}: ${literal(item, inner)}`,
      );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const line = Array.isArray(value) || !items.length ? items.join(', ') : ` ${items.join(', ')} `;
  if (line.length <= LINE_WIDTH && !line.includes('\n')) return `${open}${line}${close}`;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}
