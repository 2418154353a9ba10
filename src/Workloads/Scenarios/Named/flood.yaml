# Three quiet tenants, and one that asks for more than the whole site.
version: 1
capacity: cpu=64,memory=256,bandwidth=16
steps: 1000
episodes: 3
sources:
  devices:
    rate: 0.18
    tenants: [a, b, c]
    classes:
      sensor: {part: 50, length: 1-4, demand: {cpu: 1-2, memory: 1-4}, bandwidth: 1, overhead: 1}
      inference: {part: 30, length: 8-24, demand: {cpu: 2-4, memory: 4-16}, bandwidth: 2-4, overhead: 0.1}
      video: {part: 15, length: 30-80, demand: {cpu: 4-8, memory: 8-32}, bandwidth: 4-8, overhead: 0.5}
      training: {part: 5, length: 100-200, demand: {cpu: 8-16, memory: 32-80}, bandwidth: 8-12, overhead: 1}
  noisy:
    rate: 4
    tenants: [noisy]
    classes:
      flood: {length: 4-8, demand: {cpu: 2-6, memory: 4-12}, bandwidth: 1, overhead: 1}
# Live, the flood comes in waves that the site can clear.
live-phases:
  - {steps: 50, rates: {noisy: 0}}
  - {steps: 100}
  - {steps: 350, rates: {noisy: 0}}
