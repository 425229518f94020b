# yaml-language-server: $schema=../workflow/study.schema.json
# The default study. A file of your own needs only what differs; docs/inputs.md lists every key.

materials: # one folder of results each
  C30-B500: {concrete: C30/37, steel: B500, Ec_MPa: 30000}

assumptions:
  load_ratio: 2 # Nd/Np
  R: 0.65 # the long-term share of the displacement
  creep_coefficient: 1.5 # g is the product of these three
  ageing_coefficient: 0.5
  creep_restraint: 1
  friction: 0.05
  factored_load: false # see en1992.yaml
  bar_axis_ratio: 1/6 # from each face to its bars' centres, over the wall
  outer_share: 0.5

grid: # axes of the design curves: a list, a range, or a list of both
  PN: {from: 0.05, to: 0.40, step: 0.01}
  Pw: {from: 0.04, to: 1.0, step: 0.01}
  Pt: [6, 8, 10, 13, 16]
  Pb: [1.5, 1.9, 2.4, 2.7, 3.0]
  xi: [0.0002, 0.0005, 0.0015, 0.0025, 0.0075, {from: 0.001, to: 0.015, step: 0.001}]

tables: # Appendix A: one table for each charted Pt and Pb
  PN: {from: 0.1, to: 1.0, step: 0.1}
  Pw: [0.04, 0.15, 0.30, 0.45, 0.60, 0.75, 0.90, 1.00]

charts: # Appendix B. Unless they are given, its axes are those of these values that the grid has
  # PN: [0.1, 0.2, 0.3]
  # Pt: [6, 8, 10]
  # Pb: [2.4, 2.7, 3.0]
  # xi: [0.0002, 0.0025, 0.005, 0.0075, 0.01]
  dpi: 130

safety_map: true # the general method at every chart's points

cluster: # see docs/clusters.md
  kind: local
