# scripts/build-site gathers the pages in docs_dir.
site_name: fleetbound
docs_dir: target/site-source
site_dir: target/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
nav:
  - README.md
  - Tutorials:
      - docs/tutorials/deliveries.md
      - docs/tutorials/visits.md
      - docs/tutorials/machines.md
      - docs/tutorials/picks.md
      - docs/tutorials/program.md
      - docs/tutorials/paper.md
  - docs/gap.md
  - Planning:
      - docs/planner.md
      - docs/lists.md
      - docs/addresses.md
      - docs/roads.md
      - docs/graphs.md
      - docs/rules.md
      - docs/limits.md
      - docs/replanning.md
      - docs/output.md
  - Reference:
      - docs/command.md
      - flags.md
      - docs/formats.md
      - keys.md
      - docs/benchmark-files.md
      - docs/python.md
      - docs/library.md
      - docs/service.md
  - Coming from:
      - VROOM: docs/from/vroom.md
      - PyVRP: docs/from/pyvrp.md
      - OR-Tools: docs/from/ortools.md
  - Research:
      - docs/bounds.md
      - docs/paper.md
      - docs/trace.md
      - docs/generate.md
      - docs/benchmarks.md
      - The runner: benchmarks/README.md
  - The project:
      - CONTRIBUTING.md
      - docs/architecture.md
      - CHANGELOG.md
