# Hooks for pre-commit.com. They run the `inkling` that is on the PATH.
- id: inkling-check
  name: inkling check
  description: Report the errors in documents and grammars
  entry: inkling check --skip-unclaimed
  language: system
  types: [text]
  require_serial: true
- id: inkling-format
  name: inkling format
  description: Lay out documents and grammars
  entry: inkling format --skip-unclaimed
  language: system
  types: [text]
  require_serial: true
