version: v2
modules:
  - path: protos
# protos/google holds two unchanged files of googleapis (Apache-2.0), so that protos/ compiles with nothing fetched.
lint:
  use: [STANDARD]
  ignore: [protos/google]
breaking:
  use: [FILE]
  ignore: [protos/google]
