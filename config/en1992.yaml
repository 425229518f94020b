# yaml-language-server: $schema=../workflow/study.schema.json
# The default study on the basis that `pierlib design` takes:  pierlib run --config config/en1992.yaml --out en1992
materials:
  C30-B500-EN1992: {concrete: C30/37, steel: B500, Ec_MPa: 30000, steel_curve: en1992}
assumptions:
  factored_load: true # A and B must also be safe under the amplified design load γRd·γO·Nd, and its friction
