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
