// The smallest Langium server that gives semantic tokens.
import { CstUtils, GrammarAST, inject } from "langium";
import {
  AbstractSemanticTokenProvider,
  createDefaultModule,
  createDefaultSharedModule,
  startLanguageServer,
} from "langium/lsp";
import { NodeFileSystem } from "langium/node";
import { createConnection, ProposedFeatures } from "vscode-languageserver/node.js";
import { FunGeneratedModule, FunGeneratedSharedModule } from "./generated/module.ts";

class Colours extends AbstractSemanticTokenProvider {
  highlightElement(root, accept) {
    for (const cst of CstUtils.flattenCst(root.$cstNode)) {
      accept({ cst, type: GrammarAST.isKeyword(cst.grammarSource) ? "keyword" : "variable" });
    }
    return "prune";
  }
}

const connection = createConnection(ProposedFeatures.all);
const shared = inject(
  createDefaultSharedModule({ connection, ...NodeFileSystem }),
  FunGeneratedSharedModule,
);
shared.ServiceRegistry.register(
  inject(createDefaultModule({ shared }), FunGeneratedModule, {
    lsp: { SemanticTokenProvider: (services) => new Colours(services) },
  }),
);
startLanguageServer(shared);
