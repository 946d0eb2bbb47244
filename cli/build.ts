import { Command } from 'commander';

export const build = new Command('build')
  .description('type-check, weave, and write JavaScript, declarations, maps and the manifest')
  .option('-p, --project <tsconfig>', 'a tsconfig file or its folder')
  .option('--metadata <file>', 'the XML descriptor (default: metadata.xml beside the tsconfig)')
  .action(async ({ project, metadata }: { project?: string; metadata?: string }) => {
    const { Project } = await import('../transformer/hosts/project.js');
    const { formatProblem } = await import('../transformer/diagnostics.js');
    const { ts } = await import('../transformer/hosts/bundled-compiler.js');
    const { compile } = await import('./build/compile.js');
    const { isSuccess, diagnostics, problems } = compile(
      new Project({ tsconfig: project, metadata }),
    );
    for (const { messageText } of diagnostics)
      console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    for (const problem of problems) console.error(formatProblem(problem));
    process.exitCode = isSuccess ? 0 : 1;
  });
