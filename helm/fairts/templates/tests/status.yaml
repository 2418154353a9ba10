{{- range $site := .Values.sites }}
---
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "fairts.siteName" (list $ $site) }}-test
  labels:
    {{- include "fairts.labels" $ | nindent 4 }}
    {{- include "fairts.siteLabels" (list $ $site "test") | nindent 4 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  {{- include "fairts.pod" $ | nindent 2 }}
  containers:
    - name: status
      {{- include "fairts.clientContainer" (list $ "viewer") | nindent 6 }}
      args:
        - status
        - --server={{ include "fairts.siteUrl" (list $ $site) }}
      resources: {{ toJson $.Values.emulator.resources }}
  {{- include "fairts.clientVolumes" $ | nindent 2 }}
{{- end }}
