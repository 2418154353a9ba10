# Table I of the FairTS paper. It brings two steps of work in each step, so it only makes sense in episodes.
version: 1
capacity: cpu=5,memory=10,bandwidth=10
steps: 50
episodes: 100
sources:
  devices:
    rate: 0.8
    classes:
      elephant: {length: 5, demand: {cpu: 4-5, memory: 8-10}, bandwidth: 1, overhead: 2}
      mouse: {length: 1, demand: {cpu: 1, memory: 1-2}, bandwidth: 1, overhead: 2}
live-phases:
  - {steps: 50}
  - {steps: 150, rates: {devices: 0}}
