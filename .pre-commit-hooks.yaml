- id: fieldlint
  name: fieldlint
  description: Check the fields of dataclass-like classes in TypeScript and JavaScript.
  entry: fieldlint
  language: node
  files: '\.([cm]?[jt]s|[jt]sx)$'
  # Each process loads the whole project, so one is faster than several.
  require_serial: true
