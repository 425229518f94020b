# yaml-language-server: $schema=../../workflow/section.schema.json
# A steel tube filled with concrete, by the AASHTO LRFD specifications of 1994. It needs no bars and no loads.
code: aashto_1994
concrete: {fck_MPa: 28, Ec_MPa: 25000}
shape: {kind: filled_tube, diameter_m: 1.0, wall_m: 0.025, fy_MPa: 345, buckling_length_m: 20}
axial_loads_kN: [0, 5000, 15000]      # the moments that are left under these
