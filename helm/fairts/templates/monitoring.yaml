{{- $name := include "fairts.fullname" . }}
{{- with .Values.monitoring.serviceMonitor }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ $name }}
  labels: {{- merge (dict) .labels (include "fairts.labels" $ | fromYaml) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "fairts.releaseSelector" $ | nindent 6 }}
      app.kubernetes.io/component: orchestrator
  endpoints:
    - port: http
      interval: {{ .interval }}
      {{- /* A pod that is down exports no label of its own, so its `up` series gets the site from the Service. */}}
      honorLabels: true
      relabelings:
        - {sourceLabels: [__meta_kubernetes_service_label_fairts_site], targetLabel: site}
      {{- if $.Values.auth.enabled }}
      authorization:
        credentials: {name: {{ include "fairts.tokensSecret" $ | quote }}, key: viewer}
      {{- end }}
      {{- if $.Values.tls.enabled }}
      scheme: https
      tlsConfig:
        serverName: {{ include "fairts.siteName" (list $ (first $.Values.sites)) }}.{{ $.Release.Namespace }}.svc
        ca:
          secret: {name: {{ include "fairts.tlsSecret" $ | quote }}, key: ca.crt}
      {{- end }}
{{- end }}
{{- end }}

{{- with .Values.monitoring.prometheusRule }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ $name }}
  labels: {{- merge (dict) .labels (include "fairts.labels" $ | fromYaml) | toYaml | nindent 4 }}
spec: {{- $.Files.Get "files/alerts.yaml" | trim | nindent 2 }}
{{- end }}
{{- end }}

{{- with .Values.monitoring.grafanaDashboard }}
{{- if .enabled }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-grafana
  labels: {{- merge (dict) .labels (include "fairts.labels" $ | fromYaml) | toYaml | nindent 4 }}
data:
  fairts.json: {{ $.Files.Get "files/grafana-dashboard.json" | toJson }}
{{- end }}
{{- end }}
