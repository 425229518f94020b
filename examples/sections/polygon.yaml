# yaml-language-server: $schema=../../workflow/section.schema.json
# An unsymmetric section with a void, smeared and single bars, and tendons. The origin may be anywhere.
concrete: C40/50
steel: B500
shape:
  kind: polygon
  outline_m: [[0, 0], [4.0, 0], [3.2, 2.2], [0, 2.2]]
  voids_m:
    - [[0.4, 0.4], [3.4, 0.4], [2.9, 1.8], [0.4, 1.8]]
reinforcement:
  area_mm2: 24000                     # spread along every face
  bar_axis_m: 0.06
  bars:                               # and these besides
    - {x_m: 3.7, y_m: 0.18, diameter_mm: 32}
    - {x_m: 3.55, y_m: 0.18, diameter_mm: 32}
tendons:
  - {x_m: 0.2, y_m: 0.2, area_mm2: 2850, stress_MPa: 1100}
  - {x_m: 2.0, y_m: 0.2, area_mm2: 2850, stress_MPa: 1100}
axial_loads_kN: [0, 20000, 50000]
directions_deg: [30, 135]             # skew moments: the side compressed, anticlockwise from +x
