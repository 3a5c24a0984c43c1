// Serves the fences of Markdown files, beside VS Code's own support for the rest of such a file.
import * as lsp from "vscode-languageclient";

/**
 * Only features whose answers VS Code adds to those of others, or passes over when they are empty.
 * Formatting, folding and the outline stay Markdown's own.
 */
export function serveFences(
  client: lsp.BaseLanguageClient,
  documentSelector: lsp.DocumentSelector,
): void {
  const offers = client.initializeResult?.capabilities ?? {};
  const scoped = <T>(options: T) => ({
    id: "fences",
    registerOptions: { ...options, documentSelector },
  });
  if (offers.semanticTokensProvider) {
    const tokens = client.getFeature(lsp.SemanticTokensRegistrationType.method);
    tokens.register(scoped(offers.semanticTokensProvider));
  }
  client.getFeature(lsp.CompletionRequest.method).register(scoped(offers.completionProvider));
  client.getFeature(lsp.SignatureHelpRequest.method).register(scoped(offers.signatureHelpProvider));
  client.getFeature(lsp.HoverRequest.method).register(scoped({}));
  client.getFeature(lsp.DefinitionRequest.method).register(scoped({}));
  client.getFeature(lsp.ReferencesRequest.method).register(scoped({}));
  client.getFeature(lsp.RenameRequest.method).register(scoped({ prepareProvider: true }));
  client
    .getFeature(lsp.CodeActionRequest.method)
    .register(scoped({ codeActionKinds: [lsp.CodeActionKind.QuickFix] }));
}
