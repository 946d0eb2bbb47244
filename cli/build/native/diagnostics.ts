import type TS from 'typescript';
import { ts } from '../../../transformer/hosts/bundled-compiler.js';
import type { NativeDiagnostic } from './api.js';

/** The native compiler's diagnostics in the form of the JavaScript compiler's. */
export function convert(all: NativeDiagnostic[], program: TS.Program): TS.Diagnostic[] {
  const others = new Map<string, TS.SourceFile>();

  function fileNamed(name: string): TS.SourceFile {
    const file = program.getSourceFile(name) ?? others.get(name);
    if (file) return file;
    others.set(
      name,
      ts.createSourceFile(name, ts.sys.readFile(name) ?? '', ts.ScriptTarget.Latest),
    );
    return others.get(name)!;
  }

  function chainOf({
    text,
    code,
    category,
    messageChain,
  }: NativeDiagnostic): TS.DiagnosticMessageChain {
    return { messageText: text, code, category, next: messageChain?.map(chainOf) };
  }

  function diagnosticOf(native: NativeDiagnostic): TS.Diagnostic {
    const { fileName, pos, end, code, category, relatedInformation } = native;
    const file = fileName && pos >= 0 ? fileNamed(fileName) : undefined;
    return {
      file,
      start: file && pos,
      length: file && end - pos,
      code,
      category,
      messageText: chainOf(native),
      relatedInformation: relatedInformation?.map(diagnosticOf),
    };
  }

  return all.map(diagnosticOf);
}
