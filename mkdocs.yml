site_name: thermo_solvmix
theme:
  name: readthedocs
  highlightjs: false
validation:
  omitted_files: warn
  anchors: warn
extra_css: [tables.css]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            members_order: source
            merge_init_into_class: true
            docstring_section_style: list
            filters: ["!^_"]
nav:
  - Getting started: index.md
  - Flashes and packages: flashes.md
  - Boiling and two liquids: equilibrium.md
  - Heat transfer and freezing: heat-and-freezing.md
  - Pressure, salts and sugars: pressure-and-solutes.md
  - The command line: command-line.md
  - Your own data: own-data.md
  - Writing a pack: packs.md
  - Worked examples: examples.md
  - Accuracy: accuracy.md
  - Speed: speed.md
  - The papers:
      - Gagliardi 2007: papers/gagliardi-2007.md
      - Dojčanský 1974: papers/dojcansky-1974.md
      - Zuber 2014: papers/zuber-2014.md
      - Gómez Marigliano 2002: papers/gomez-marigliano-2002.md
      - Canzonieri 2002: papers/canzonieri-2002.md
  - API: api.md
  - Equations: equations.md
  - Architecture: architecture.md
  - Extending the package: extending.md
