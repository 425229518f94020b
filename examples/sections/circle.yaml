# yaml-language-server: $schema=../../workflow/section.schema.json
# A round pier (THALIS-NTUA report D8a, 2015).
concrete: {class: C30/37, alpha_cc: 0.85}
steel: B500
shape: {kind: circle, diameter_m: 1.5}
reinforcement: {bar_count: 45, bar_diameter_mm: 25, bar_axis_m: 0.0925}
axial_loads_kN: [0, 5000, 15000]
