# One task needs the whole site, which overlapping small ones never leave empty.
version: 1
capacity: cpu=10,memory=10
sources:
  small:
    rate: 1
    arrivals: regular
    classes:
      small: {length: 2-4, demand: {cpu: 2, memory: 2}, max-multiple: 1}
  big:
    rate: 0
    arrivals: regular
    classes:
      big: {length: 20, demand: {cpu: 10, memory: 10}, max-multiple: 1}
phases:
  - {steps: 10}
  - {steps: 1, rates: {big: 1}}
  - {steps: 589}
