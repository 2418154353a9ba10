# The built-in shift scenario with phases long enough for the online learner: 7.5 minutes each at a step of 10ms.
version: 1
capacity: cpu=64,memory=256,bandwidth=16
sources:
  devices:
    rate: 0.3
    tenants: [a, b, c, d]
    classes:
      sensor: {part: 50, length: 1-4, demand: {cpu: 1-2, memory: 1-4}, bandwidth: 1, overhead: 1}
      inference: {part: 30, length: 8-24, demand: {cpu: 2-4, memory: 4-16}, bandwidth: 2-4, overhead: 0.1}
      video: {part: 15, length: 30-80, demand: {cpu: 4-8, memory: 8-32}, bandwidth: 4-8, overhead: 0.5}
      training: {part: 5, length: 100-200, demand: {cpu: 8-16, memory: 32-80}, bandwidth: 8-12, overhead: 1}
  batch:
    rate: 0.12
    burst: {every: 200, steps: 20, factor: 4}
    tenants: [a, b, c, d]
    classes:
      job: {length: 1-100, log-length: true, demand: {cpu: 2-24, memory: 4-64}, bandwidth: 1, max-multiple: 1}
phases:
  - {steps: 45000, rates: {batch: 0}}
  - {steps: 45000, rates: {devices: 0}}
