{{- define "fairts.fullname" -}}
{{- ternary .Release.Name (printf "%s-fairts" .Release.Name) (contains "fairts" .Release.Name) -}}
{{- end }}

{{- define "fairts.tokensSecret" -}}
{{- .Values.auth.existingSecret | default (printf "%s-tokens" (include "fairts.fullname" .)) -}}
{{- end }}

{{- define "fairts.tlsSecret" -}}
{{- .Values.tls.existingSecret | default (printf "%s-tls" (include "fairts.fullname" .)) -}}
{{- end }}

{{- define "fairts.storeSecret" -}}
{{- .Values.store.postgres.existingSecret | default (printf "%s-store" (include "fairts.fullname" .)) -}}
{{- end }}

{{- define "fairts.releaseSelector" -}}
app.kubernetes.io/name: fairts
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "fairts.labels" -}}
{{ include "fairts.releaseSelector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
helm.sh/chart: {{ .Chart.Name }}-{{ .Chart.Version | replace "+" "_" }}
{{- end }}

{{/* The templates below take (list root site), and the selector a component too. */}}
{{- define "fairts.siteName" -}}
{{- include "fairts.fullname" (first .) }}-{{ (last .).name -}}
{{- end }}

{{- define "fairts.siteUrl" -}}
{{- $root := first . -}}
{{- ternary "https" "http" $root.Values.tls.enabled }}://{{ include "fairts.siteName" . }}.{{ $root.Release.Namespace }}.svc:{{ $root.Values.ports.grpc -}}
{{- end }}

{{- define "fairts.siteLabels" -}}
app.kubernetes.io/component: {{ index . 2 }}
fairts/site: {{ (index . 1).name | quote }}
{{- end }}

{{- define "fairts.selector" -}}
{{ include "fairts.releaseSelector" (first .) }}
{{ include "fairts.siteLabels" . }}
{{- end }}
