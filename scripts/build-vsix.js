// build-vsix.js FILE: bundles the VS Code extension, and packs it as VS Code installs it.
// Microsoft's own packer needs a newer Node than the rest, and brings all that publishing needs.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, extname } from "node:path";
import { zipSync } from "fflate";
import { build } from "vite";

const [file] = process.argv.slice(2);
const read = (path) => readFileSync(path, "utf8");
const { version, license } = JSON.parse(read("package.json"));
const manifest = { ...JSON.parse(read("editors/vscode/package.json")), version, license };

const { output } = await build({
  configFile: false,
  logLevel: "warn",
  ssr: { noExternal: true },
  build: {
    ssr: "editors/vscode/src/extension.ts",
    write: false,
    license: true,
    minify: true,
    target: "node20",
    rolldownOptions: { external: ["vscode"], output: { format: "cjs" } },
  },
});

const files = {
  "package.json": JSON.stringify(manifest, null, 2),
  "extension.cjs": output[0].code,
  "third-party.txt": output[1].source,
  "LICENSE.txt": `${license}\n\n${read("LICENSE-MIT")}\n${read("LICENSE-APACHE")}`,
  "README.md": read("editors/vscode/README.md"),
  "language-configuration.json": read("editors/vscode/language-configuration.json"),
};
for (const name of readdirSync("editors/grammars")) {
  files[`grammars/${name}`] = read(`editors/grammars/${name}`);
}

const asset = (type, path) => `<Asset Type="${type}" Path="extension/${path}" Addressable="true"/>`;
const description = `<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description xml:space="preserve">${manifest.description}</Description>
    <Categories>${manifest.categories}</Categories>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${manifest.engines.vscode}"/></Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset("Microsoft.VisualStudio.Code.Manifest", "package.json")}
    ${asset("Microsoft.VisualStudio.Services.Content.Details", "README.md")}
    ${asset("Microsoft.VisualStudio.Services.Content.License", "LICENSE.txt")}
  </Assets>
</PackageManifest>`;

const MEDIA = { ".json": "application/json", ".vsixmanifest": "text/xml" };
const types = [...new Set([...Object.keys(files).map(extname), ".vsixmanifest"])].map(
  (ending) => `<Default Extension="${ending}" ContentType="${MEDIA[ending] ?? "text/plain"}"/>`,
);

const xml = (body) => Buffer.from(`<?xml version="1.0" encoding="utf-8"?>\n${body}`);
const archive = {
  "extension.vsixmanifest": xml(description),
  "[Content_Types].xml": xml(
    `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join("")}</Types>`,
  ),
};
for (const [path, text] of Object.entries(files)) archive[`extension/${path}`] = Buffer.from(text);
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, zipSync(archive));
