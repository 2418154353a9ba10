{{/* What every pod has. */}}
{{- define "fairts.pod" -}}
automountServiceAccountToken: false
{{- /* Service links would set variables such as FAIRTS_DEFAULT_PORT, in the namespace of our own settings. */}}
enableServiceLinks: false
securityContext: {{ toJson .Values.podSecurityContext }}
{{- with .Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- end }}

{{/* What every container has. Paths in arguments are relative to its working directory. */}}
{{- define "fairts.container" -}}
image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
imagePullPolicy: {{ .Values.image.pullPolicy }}
workingDir: /fairts
securityContext: {{ toJson .Values.securityContext }}
{{- end }}

{{/* A client's environment and mounts, from (list root role). It sees one token and the CA, never the server's key. */}}
{{- define "fairts.clientContainer" -}}
{{- $root := first . -}}
{{ include "fairts.container" $root }}
env:
  - name: POD_NAME
    valueFrom:
      fieldRef: {fieldPath: metadata.name}
  {{- if $root.Values.auth.enabled }}
  - name: FAIRTS_TOKEN
    valueFrom:
      secretKeyRef: {name: {{ include "fairts.tokensSecret" $root | quote }}, key: {{ last . }}}
  {{- end }}
  {{- if $root.Values.tls.enabled }}
  - {name: FAIRTS_CA, value: tls/ca.crt}
  {{- end }}
volumeMounts:
  - {name: tmp, mountPath: /tmp}
  {{- if $root.Values.tls.enabled }}
  - {name: tls, mountPath: /fairts/tls, readOnly: true}
  {{- end }}
{{- end }}

{{- define "fairts.clientVolumes" -}}
volumes:
  - {name: tmp, emptyDir: {sizeLimit: 16Mi}}
  {{- if .Values.tls.enabled }}
  - name: tls
    secret:
      secretName: {{ include "fairts.tlsSecret" . | quote }}
      items: [{key: ca.crt, path: ca.crt}]
  {{- end }}
{{- end }}
