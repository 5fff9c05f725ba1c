\ SYNTAX TEST "source.lp"
Subject To
\ <---------- keyword.control.section.lp
  limit: 2.5e3 x1 + inflow <= inf \ why
\ ^^^^^ entity.name.function.row.lp
\        ^^^^^ constant.numeric.lp
\              ^^ variable.other.lp
\                   ^^^^^^ variable.other.lp
\                          ^^ keyword.operator.comparison.lp
\                             ^^^ constant.language.lp
\                                 ^^^^^ comment.line.backslash.lp
  gen <= 4
\ ^^^ variable.other.lp
  2_cap-1[0]: 3 t-shirt + run_08:00 - d+e >= 1
\ ^^^^^^^^^^ entity.name.function.row.lp
\               ^^^^^^^ variable.other.lp
\                         ^^^^^^^^^ variable.other.lp
\                                     ^^^ variable.other.lp
  //c: x >= 1
\ ^^^^^^^^^^^ comment.line.double-slash.lp
  c1:x-y >= 1
\ ^^ entity.name.function.row.lp
\     ^ keyword.operator.arithmetic.lp
  c2: 2 x-3 y + 2x-y >= 1e-3
\        ^ keyword.operator.arithmetic.lp
\                 ^ keyword.operator.arithmetic.lp
\                       ^^^^ constant.numeric.lp
