# Three different sites under emulated load, watched through the Prometheus Operator in the namespace `monitoring`.
sites:
  - name: harbour
    settings:
      capacity: {cpu: 128, memory: 512, bandwidth: 32}
      shadow: [sjf, drf]
    nodeSelector: {topology.kubernetes.io/zone: harbour}
  - name: factory
    settings:
      capacity: {cpu: 64, memory: 256, gpu: 4, bandwidth: 16}
      weights: {robots: 3, cameras: 1}
      max-wait: 300
    tolerations:
      - {key: edge, operator: Exists}
  - name: depot
    settings:
      policy: backfill
      fair-share: false
    expose: {type: NodePort}

emulator:
  enabled: true

networkPolicy:
  httpFrom:
    - namespaceSelector:
        matchLabels: {kubernetes.io/metadata.name: monitoring}

monitoring:
  serviceMonitor: {enabled: true}
  prometheusRule: {enabled: true}
  grafanaDashboard: {enabled: true}
