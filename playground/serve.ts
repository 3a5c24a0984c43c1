// Usage: tsx playground/serve.ts FOLDER [PORT]
// Serves a folder to this machine alone, and prints its address.
import { context } from "esbuild";

export interface Site {
  url: string;
  close(): Promise<void>;
}

/** Without a port, it takes the first free one from 8000 on. */
export async function serve(servedir: string, port?: number): Promise<Site> {
  const server = await context({ logLevel: "silent" });
  const close = () => server.dispose();
  try {
    const address = await server.serve({ servedir, host: "127.0.0.1", port });
    return { url: `http://127.0.0.1:${address.port}/`, close };
  } catch (error) {
    await close();
    throw error;
  }
}

if (require.main === module) {
  const [folder = ".", port] = process.argv.slice(2);
  serve(folder, port ? Number(port) : undefined).then(
    ({ url }) => console.log(url),
    (error: unknown) => {
      console.error(`cannot serve the playground: ${String(error)}`);
      process.exitCode = 2;
    },
  );
}
