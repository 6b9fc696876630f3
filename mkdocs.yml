site_name: fepost
site_description: Buckling assessment of ship finite-element results
exclude_docs: /generate/
hooks: [docs/generate/hook.py]
watch: [fepost]

# The site is read from a folder, with no server and no network.
theme:
  name: material
  font: false
  palette: { primary: blue grey, accent: deep orange }
  features: [navigation.tabs, navigation.footer, content.code.copy, search.highlight]
extra:
  polyfills: [theme/iframe-worker.js]
extra_css: [theme/manual.css]

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [., .typing]
          options:
            docstring_style: numpy
            # tests/test_docstrings.py checks the parameters, and also sees those of a NamedTuple.
            docstring_options: { warn_unknown_params: false, warn_missing_types: false }
            docstring_section_style: list
            heading_level: 3
            members_order: source
            show_labels: false
            show_root_heading: true
            show_source: false
            show_bases: false
            show_if_no_docstring: true
            filters: ["!^_", "!^(findings|written)$"]
            extensions: [docs/generate/docstring_fixes.py]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - index.md
      - start/install.md
      - start/tutorial.md
      - start/samples.md
  - How to:
      - how-to/nastran.md
      - how-to/abaqus.md
      - how-to/calculix.md
      - how-to/several-runs.md
      - how-to/job.md
      - how-to/review.md
      - how-to/report.md
      - how-to/sizing.md
      - how-to/compare.md
      - how-to/calc.md
      - how-to/python.md
  - Method:
      - method/account.md
      - method/elements.md
      - method/panels.md
      - method/stiffeners.md
      - method/models.md
      - method/idealisation.md
      - method/lengths.md
      - method/lateral-loads.md
      - method/openings.md
      - method/eigenvalue.md
      - method/corrugations-and-pillars.md
      - method/beam-girders.md
      - method/rule-sets.md
      - method/s35.md
      - method/s35-stiffeners.md
      - method/s35-members.md
      - method/brackets.md
      - method/din18800.md
      - method/johnson-ostenfeld.md
      - method/requirements.md
      - method/screening.md
      - method/clauses.md
  - Reference:
      - reference/commands.md
      - reference/job-keys.md
      - reference/rule-sets.md
      - reference/input-files.md
      - reference/outputs.md
      - reference/columns.md
      - reference/results-file.md
      - reference/python.md
      - reference/compatibility.md
  - Trust:
      - trust/verification.md
      - trust/recognition.md
      - trust/limits.md
      - trust/performance.md
  - Contribute:
      - contribute/architecture.md
      - contribute/adding-an-adapter.md
      - contribute/adding-a-rule-set.md
      - contribute/adding-a-check.md
      - contribute/adding-a-column.md
