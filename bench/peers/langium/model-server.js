// The smallest Langium server that indexes a workspace.
import { inject } from "langium";
import { createDefaultModule, createDefaultSharedModule, startLanguageServer } from "langium/lsp";
import { NodeFileSystem } from "langium/node";
import { createConnection, ProposedFeatures } from "vscode-languageserver/node.js";
import { ModelGeneratedModule, ModelGeneratedSharedModule } from "./generated-model/module.ts";

const connection = createConnection(ProposedFeatures.all);
const shared = inject(
  createDefaultSharedModule({ connection, ...NodeFileSystem }),
  ModelGeneratedSharedModule,
);
shared.ServiceRegistry.register(inject(createDefaultModule({ shared }), ModelGeneratedModule));
startLanguageServer(shared);
