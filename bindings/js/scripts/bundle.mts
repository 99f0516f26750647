// What the package and the playground are both bundled with.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { type BuildOptions, type Plugin, build } from "esbuild";

const packed = new Map<string, Buffer>();

/** `built:NAME.wasm.gz` is that module as text inside the script, so that no bundler or server needs to know of it. */
const builtModules: Plugin = {
  name: "built modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^built:/ }, ({ path }) => ({ path: path.slice("built:".length), namespace: "built" }));
    bundler.onLoad({ filter: /./, namespace: "built" }, ({ path }) => {
      const contents = packed.get(path) ?? gzipSync(readFileSync(`build/${path.replace(/\.gz$/, "")}`), { level: 9 });
      packed.set(path, contents);
      return { contents, loader: "base64" };
    });
  },
};

/** The script that `entry` makes with all that it imports. */
export async function bundle(entry: string, options: BuildOptions = {}): Promise<string> {
  const plugins = [builtModules, ...(options.plugins ?? [])];
  // Older bundlers cannot parse newer syntax.
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    target: "es2019",
    ...options,
    plugins,
    write: false,
  });
  return outputFiles.map((file) => file.text).join("");
}
