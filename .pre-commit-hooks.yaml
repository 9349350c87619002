# Any file can be an input through a $ref, so these always run. The cache keeps that quick.
- id: wirewright-check
  name: wirewright check
  description: Fail if a generated SDK is out of date.
  entry: wirewright check
  language: python
  pass_filenames: false
  always_run: true

- id: wirewright-generate
  name: wirewright generate
  description: Bring the generated SDKs up to date.
  entry: wirewright generate
  language: python
  pass_filenames: false
  always_run: true

- id: wirewright-validate
  name: wirewright validate
  description: Fail if an OpenAPI document has a fault.
  entry: wirewright validate
  language: python
  pass_filenames: false
  files: \.(ya?ml|json|xml|toml)$
