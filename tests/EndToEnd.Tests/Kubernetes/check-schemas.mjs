// Checks the manifests on stdin against the schemas of Kubernetes and the Prometheus Operator, then prints them as JSON.
// Run it with --eval from .tools/, where scripts/test-tools puts these packages.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const manifests = [];
for (const document of parseAllDocuments(readFileSync(0, "utf8"), { version: "1.1" })) {
  if (document.errors.length > 0) throw document.errors[0];
  const manifest = document.toJS();
  if (manifest === null) continue;
  const { apiVersion, kind } = manifest;
  const models = apiVersion.startsWith("monitoring.coreos.com/") ? "@kubernetes-models/prometheus-operator" : "kubernetes-models";
  const Model = (await import(`${models}/${apiVersion}/${kind}`))[kind];
  new Model(manifest).validate();
  manifests.push(manifest);
}
console.log(JSON.stringify(manifests));
