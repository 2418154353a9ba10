# Three sites with the fog mix: a usual one, a large one with bursts, and a small one without training jobs.
version: 1
capacity: cpu=64,memory=256,bandwidth=16
sources:
  devices: &devices
    rate: 0.3
    tenants: [a, b, c, d]
    classes:
      sensor: &sensor {part: 50, length: 1-4, demand: {cpu: 1-2, memory: 1-4}, bandwidth: 1, overhead: 1}
      inference: &inference {part: 30, length: 8-24, demand: {cpu: 2-4, memory: 4-16}, bandwidth: 2-4, overhead: 0.1}
      video: {part: 15, length: 30-80, demand: {cpu: 4-8, memory: 8-32}, bandwidth: 4-8, overhead: 0.5}
      training: {part: 5, length: 100-200, demand: {cpu: 8-16, memory: 32-80}, bandwidth: 8-12, overhead: 1}
sites:
  factory:
  harbour:
    capacity: cpu=128,memory=512,bandwidth=32
    sources:
      devices: {<<: *devices, rate: 0.45, burst: {every: 200, steps: 20, factor: 4}}
  roadside:
    capacity: cpu=16,memory=64,bandwidth=8
    sources:
      devices: {rate: 0.5, tenants: [a, b], classes: {sensor: *sensor, inference: *inference}}
