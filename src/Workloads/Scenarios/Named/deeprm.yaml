# DeepRM's defaults, at 129% load. Each task leans on one of the two pools.
version: 1
capacity: cpu=10,memory=10
steps: 50
episodes: 100
sources:
  jobs:
    rate: 0.7
    arrivals: bernoulli
    classes:
      short-cpu: {part: 40, length: 1-3, demand: {cpu: 5-10, memory: 1-2}, max-multiple: 1}
      short-memory: {part: 40, length: 1-3, demand: {cpu: 1-2, memory: 5-10}, max-multiple: 1}
      long-cpu: {part: 10, length: 10-15, demand: {cpu: 5-10, memory: 1-2}, max-multiple: 1}
      long-memory: {part: 10, length: 10-15, demand: {cpu: 1-2, memory: 5-10}, max-multiple: 1}
live-phases:
  - {steps: 50}
  - {steps: 100, rates: {jobs: 0}}
