# yaml-language-server: $schema=../../workflow/section.schema.json
# A pier of the viaduct over the Alberche (Corres, Pérez and Ruiz):
#   pierlib section examples/sections/alberche.yaml --report section.html
concrete: {fck_MPa: 25, alpha_cc: 0.85}
steel: {fyk_MPa: 510, Es_MPa: 210000}
shape: {kind: box, width_m: 4.0, depth_m: 1.8, wall_m: 0.3}
reinforcement: {area_mm2: 12480, bar_axis_m: 0.05}
axial_loads_kN: [14900, 13250, 16700]
