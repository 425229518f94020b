# yaml-language-server: $schema=../../workflow/section.schema.json
# A round column by the AASHTO LRFD specifications of 1994 (Wang, Bridge Engineering Handbook, chapter 27).
code: aashto_1994
confinement: spiral
units: us                             # of the tables and plots
concrete: {fck_ksi: 4, Ec_ksi: 3605}
steel: {fyk_ksi: 60, Es_ksi: 29000}
shape: {kind: circle, diameter_in: 48}
reinforcement: {area_in2: 26, bar_axis_in: 3.2}
axial_loads_kip: [1305, 1094]
