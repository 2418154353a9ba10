{{- /* A budget for a site's only pod would block every drain, so only sites with standbys get one. */ -}}
{{- if and .Values.podDisruptionBudget.enabled (eq .Values.store.type "postgres") (gt (int .Values.store.postgres.standbys) 0) }}
{{- range $site := .Values.sites }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "fairts.siteName" (list $ $site) }}
  labels: {{- include "fairts.labels" $ | nindent 4 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "fairts.selector" (list $ $site "orchestrator") | nindent 6 }}
{{- end }}
{{- end }}
